package io.ictus.ingest;

import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One session: a source on a bed.
 *
 * @param chunkSeconds the most signal that one chunk holds
 */
public record Acquisition(SessionRef session, EegSource source, double chunkSeconds) {
  /** Half of Kafka's default limit on a record. */
  private static final int MAX_CHUNK_BYTES = 512 * 1024;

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
        false);
  }

  /**
   * Names a new session whose samples are due as the clock runs, so that silence raises an alert.
   */
  public static SessionRef newRealTimeSession(String bed, Origin origin) {
    SessionRef session = newSession(bed, origin, null);
    session.setRealTime(true);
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
   * Publishes the source on the calling thread until it ends. The session is closed however this
   * returns, so that an interrupted or failed source leaves no alert open.
   */
  public void run(ChunkPublisher publisher, Pace pace) throws IOException, InterruptedException {
    SignalFormat format = source.format();
    int channels = format.channels().size();
    long chunkLength =
        Math.max(
            1,
            Math.min(
                Math.round(chunkSeconds * format.rateHz()),
                MAX_CHUNK_BYTES / Float.BYTES / channels));
    long published = 0;
    long next = 0;
    publisher.open(session);
    try {
      for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
        for (long from = block.get().first(); from < block.get().end(); from = next) {
          Samples chunk = block.get().slice(from, Math.min(from + chunkLength, block.get().end()));
          published += chunk.length();
          pace.await(published / format.rateHz());
          publisher.publish(session, format, chunk, false);
          next = chunk.end();
        }
      }
    } finally {
      publisher.publish(session, format, new Samples(next, new float[channels][0]), true);
    }
  }
}
