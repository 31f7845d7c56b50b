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
 * One device's session. A sample's index serves as its sequence number: repeated samples are
 * dropped, a message that arrives ahead of its turn is refused, and the length of a gap is known.
 * This class is thread-safe.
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

  /**
   * Returns the acknowledgement, which says that all samples before {@code nextSample} are spooled.
   */
  public synchronized ObjectNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("session", ref().getId())
            .put("nextSample", nextSample);
    warnings.all().forEach(json.putArray("warnings")::add);
    return json;
  }

  /**
   * Spools samples, given as one row for each sample with a value for every channel. {@code gap}
   * declares that any samples missing before {@code first} are lost and will not be sent.
   */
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

  /**
   * Frees the bed and the spool. Unless {@code ends} is true, the session stays open, so that its
   * silence raises NO_SIGNAL.
   */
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
