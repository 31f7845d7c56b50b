package io.ictus.ingest;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One session: a source on a bed.
 *
 * @param chunkSeconds the most signal that one chunk holds
 */
@API(status = STABLE)
public record Acquisition(SessionRef session, EegSource source, double chunkSeconds) {
  private static final int MAX_BURST_SECONDS = 300;

  private static final Pattern BED = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} ._:-]{0,63}");

  /** With chunks of a second. Windows end on whole seconds, so shorter ones would gain nothing. */
  public Acquisition(SessionRef session, EegSource source) {
    this(session, source, 1);
  }

  /** Names a new session that opens now. */
  public static SessionRef newSession(String bed, Origin origin, @Nullable Path recording) {
    checkBed(bed);
    return new SessionRef(
        bed,
        UUID.randomUUID().toString(),
        origin,
        System.currentTimeMillis(),
        recording == null ? null : recording.toString(),
        false,
        1.0);
  }

  /**
   * Names a new session whose samples are due as the clock runs, so that silence raises an alert.
   */
  public static SessionRef newRealTimeSession(String bed, Origin origin) {
    SessionRef session = newSession(bed, origin, null);
    session.setRealTime(true);
    return session;
  }

  /**
   * A real-time session whose source sends this much signal at a time, and is silent in between.
   */
  public static SessionRef newRealTimeSession(String bed, Origin origin, double burstSeconds) {
    if (!(burstSeconds >= 0 && burstSeconds <= MAX_BURST_SECONDS)) {
      throw new InvalidInputException(
          "a burst lasts up to " + MAX_BURST_SECONDS + " s, not " + burstSeconds);
    }
    SessionRef session = newRealTimeSession(bed, origin);
    session.setBurstSeconds(burstSeconds);
    return session;
  }

  /** Throws {@link InvalidInputException} unless the text can name a bed. */
  public static void checkBed(String bed) {
    if (!BED.matcher(bed).matches()) {
      throw new InvalidInputException(
          "a bed's name is 1 to 64 letters, digits, spaces and . _ : - and starts with a letter or digit");
    }
  }

  /**
   * Publishes the source on the calling thread until it ends or is interrupted, and ends the
   * session. Only a real-time source that fails leaves its session open, so that the silence raises
   * an alert.
   */
  public void run(ChunkPublisher publisher, Pace pace) throws IOException, InterruptedException {
    SessionRecords records = new SessionRecords(session, source.format());
    double rateHz = source.format().rateHz();
    long chunkLength =
        Math.max(1, Math.min((long) Math.ceil(chunkSeconds * rateHz), records.longestChunk()));
    long published = 0;
    long next = 0;
    boolean ends = !Sessions.isRealTime(session);
    publisher.publish(records::opening);
    try {
      for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
        for (long from = block.get().first(); from < block.get().end(); from = next) {
          Samples chunk = block.get().slice(from, Math.min(from + chunkLength, block.get().end()));
          published += chunk.length();
          pace.await(published / rateHz);
          publisher.publish(() -> records.chunk(chunk));
          next = chunk.end();
        }
      }
      ends = true;
    } catch (InterruptedException | InterruptedIOException | ClosedByInterruptException e) {
      ends = true;
      throw e;
    } finally {
      long end = next;
      if (ends) {
        publisher.publish(() -> records.ending(end));
      }
    }
  }
}
