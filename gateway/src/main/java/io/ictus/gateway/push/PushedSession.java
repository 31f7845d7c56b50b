package io.ictus.gateway.push;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Refusal;
import io.ictus.ingest.Outbox;
import io.ictus.ingest.SessionRecords;
import io.ictus.ingest.Supplements;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.live.Bookmark;
import io.ictus.ingest.live.Spool;
import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.OtherChannels;
import io.ictus.ingest.read.Selection;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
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
  private final OtherChannels others;
  private final int width;
  private final Warnings warnings;
  private final List<String> source;
  private final Spool spool;
  private final Outbox outbox;
  private final LongSupplier nanos;
  private final BedClaim claim;
  private long nextSample;
  private long heardNanos;
  private boolean closed;
  private boolean ended;

  PushedSession(
      Bookmark start,
      Device device,
      Spool spool,
      Supplements supplements,
      BedClaim claim,
      LongSupplier nanos)
      throws IOException {
    nextSample = start.nextSample();
    records = new SessionRecords(start.session(), device.selection().format());
    selection = device.selection();
    others = supplements.follow(start.session(), selection);
    width = device.width();
    warnings = device.warnings();
    this.spool = spool;
    this.claim = claim;
    this.nanos = nanos;
    heardNanos = nanos.getAsLong();
    source = start.source();
    outbox = start.keepIn(spool, sample -> start.source());
    try {
      outbox.send(records.opening());
    } catch (UncheckedIOException e) {
      outbox.close();
      throw e;
    }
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
    ArrayNode all = json.putArray("warnings");
    warnings.all().forEach(all::add);
    if (spool.problem().isPresent()) {
      all.add(
          "the bed is not being watched: its samples wait on the gateway until Kafka takes them");
    }
    return json;
  }

  /**
   * Spools samples, given as one row for each sample with a value for every channel. {@code gap}
   * declares that any samples missing before {@code first} are lost and will not be sent.
   */
  public synchronized ObjectNode accept(long first, float[][] rows, boolean gap) {
    if (hasLostItsBed()) {
      throw new Refusal(404, BedClaim.occupied(ref().getBed()));
    }
    if (closed) {
      throw ended
          ? Pushes.unknown(ref().getId())
          : Refusal.unavailable("the session has just been suspended; send the message again");
    }
    if (first > nextSample && !gap) {
      throw Refusal.conflict(
          "the next sample is "
              + nextSample
              + ", not "
              + first
              + "; send from there, or set \"gap\" if those between are lost");
    }
    float[][] values = byChannel(rows);
    Samples all = new Samples(first, selection.toMicrovolts(values));
    for (long from = Math.max(first, nextSample); from < all.end(); from = nextSample) {
      long to = Math.min(all.end(), from + records.longestChunk());
      try {
        outbox.send(records.chunk(all.slice(from, to)));
      } catch (UncheckedIOException e) {
        throw Refusal.unavailable(String.valueOf(requireNonNull(e.getCause()).getMessage()));
      }
      nextSample = to;
    }
    // An empty message may name any index, and must not move the other channels on.
    if (all.length() > 0) {
      others.accept(first, all.length(), values);
    }
    heardNanos = nanos.getAsLong();
    return toJson();
  }

  synchronized long silentMillis() {
    return (nanos.getAsLong() - heardNanos) / 1_000_000 - Sessions.extraPauseMillis(ref());
  }

  boolean hasLostItsBed() {
    return claim.isRefused();
  }

  synchronized Bookmark bookmark() {
    return new Bookmark(ref(), source, nextSample);
  }

  /**
   * Frees the bed and the spool. Unless {@code ends} is true, the session stays open, so that its
   * silence raises NO_SIGNAL.
   */
  synchronized void close(boolean ends) {
    closed = true;
    ended = ends;
    others.flush();
    try (claim;
        outbox) {
      if (ends) {
        outbox.send(records.ending(nextSample));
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
