package io.ictus.gateway.push;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Refusal;
import io.ictus.ingest.Outbox;
import io.ictus.ingest.SessionRecords;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.live.Bookmark;
import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.Selection;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * One device's session. A sample's index is its sequence number, so a repeat is dropped, a message
 * that overtakes another is refused, and a loss has a length. Any thread may use it.
 */
@API(status = INTERNAL)
public final class PushedSession {
  private final SessionRecords records;
  private final Selection selection;
  private final int width;
  private final Warnings warnings;
  private final Outbox spool;
  private final BedClaim claim;
  private long nextSample;
  private long heardMillis = System.currentTimeMillis();
  private boolean closed;

  PushedSession(Bookmark start, Device device, Outbox spool, BedClaim claim) {
    nextSample = start.nextSample();
    records = new SessionRecords(start.session(), device.selection().format());
    selection = device.selection();
    width = device.width();
    warnings = device.warnings();
    this.spool = spool;
    this.claim = claim;
    spool.send(records.opening());
  }

  public SessionRef ref() {
    return records.session();
  }

  /** The acknowledgement: all samples before the next one are spooled. */
  public synchronized ObjectNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("session", ref().getId())
            .put("nextSample", nextSample);
    warnings.all().forEach(json.putArray("warnings")::add);
    return json;
  }

  /** Takes rows of every channel. With {@code gap}, the samples before them are lost for good. */
  public synchronized ObjectNode accept(long first, float[][] rows, boolean gap) {
    if (closed) {
      throw Pushes.unknown(ref().getId());
    }
    if (first > nextSample && !gap) {
      throw Refusal.conflict(
          "the next sample is "
              + nextSample
              + ", not "
              + first
              + "; send from there, or set \"gap\" if those between are lost");
    }
    Samples all = new Samples(first, selection.toMicrovolts(byChannel(rows)));
    for (long from = Math.max(first, nextSample); from < all.end(); from = nextSample) {
      long to = Math.min(all.end(), from + records.longestChunk());
      try {
        spool.send(records.chunk(all.slice(from, to)));
      } catch (UncheckedIOException e) {
        throw Refusal.unavailable(String.valueOf(requireNonNull(e.getCause()).getMessage()));
      }
      nextSample = to;
    }
    heardMillis = System.currentTimeMillis();
    return toJson();
  }

  synchronized long silentMillis() {
    return System.currentTimeMillis() - heardMillis - Sessions.extraPauseMillis(ref());
  }

  /** A session that is not ended is left to raise NO_SIGNAL. */
  synchronized void close(boolean ends) {
    closed = true;
    try (claim;
        spool) {
      if (ends) {
        spool.send(records.ending(nextSample));
      }
    }
  }

  private float[][] byChannel(float[][] rows) {
    for (float[] row : rows) {
      if (row.length != width) {
        throw new InvalidInputException(
            "a sample has " + row.length + " values in a session of " + width + " channels");
      }
    }
    return Block.bySignal(Arrays.asList(rows), width);
  }
}
