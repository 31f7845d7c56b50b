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
 * Publishes the EEG of a source to Kafka as one session on one bed.
 *
 * <p>Call {@link #run} once, on the thread that is to read the source. Several acquisitions may run
 * on different threads and share a publisher. The caller closes the source and the publisher
 * afterwards.
 *
 * @param session identifies the session; create it with {@link #newSession} or {@link
 *     #newRealTimeSession(String, Origin)}, and do not change it while the acquisition runs
 * @param source the EEG to publish
 * @param chunkSeconds the most signal in one Kafka record, in seconds, rounded up to whole samples.
 *     A chunk holds at least one sample and at most 32 s or 512 KiB of samples. Longer blocks from
 *     the source are split, but shorter ones are not joined.
 */
@API(status = STABLE)
public record Acquisition(SessionRef session, EegSource source, double chunkSeconds) {
  private static final int MAX_BURST_SECONDS = 300;

  private static final Pattern BED = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} ._:-]{0,63}");

  /**
   * Creates an acquisition with chunks of up to one second. Windows end on whole seconds, so
   * shorter chunks would not reduce latency.
   */
  public Acquisition(SessionRef session, EegSource source) {
    this(session, source, 1);
  }

  /**
   * Creates a session reference with a random id and the current time. Nothing is published until
   * {@link #run}. The session is real-time only if its origin is {@link Origin#LIVE}.
   *
   * @param recording the file that is replayed, or null if there is none
   * @throws InvalidInputException if {@link #checkBed} refuses the bed's name
   */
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
   * Creates a reference to a real-time session, whatever its origin. Its samples are expected to
   * keep up with the wall clock, so a few seconds without them raise a NO_SIGNAL alert.
   *
   * @throws InvalidInputException if {@link #checkBed} refuses the bed's name
   */
  public static SessionRef newRealTimeSession(String bed, Origin origin) {
    SessionRef session = newSession(bed, origin, null);
    session.setRealTime(true);
    return session;
  }

  /**
   * Creates a reference to a real-time session whose source delivers its samples in bursts. The
   * pause between bursts does not raise a NO_SIGNAL alert.
   *
   * @param burstSeconds how much signal the source delivers at a time, from 0 to 300 seconds
   * @throws InvalidInputException if the burst length is out of range, or {@link #checkBed} refuses
   *     the bed's name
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

  /**
   * Checks the name of a bed. It must have 1 to 64 characters and start with a letter or digit. The
   * rest may also be spaces, full stops, underscores, colons and hyphens.
   *
   * @throws InvalidInputException if the name is not valid
   */
  public static void checkBed(String bed) {
    if (!BED.matcher(bed).matches()) {
      throw new InvalidInputException(
          "a bed's name is 1 to 64 letters, digits, spaces and . _ : - and starts with a letter or digit");
    }
  }

  /**
   * Opens the session, publishes the source's samples, and ends the session. This blocks until the
   * source ends or fails, or the thread is interrupted. Records may still be on their way to Kafka
   * when it returns; {@link ChunkPublisher#close} waits for them.
   *
   * <p>The session is also ended after an interruption or a failure of the source, with one
   * exception: if the source of a real-time session fails, the session stays open, so that the
   * silence raises a NO_SIGNAL alert.
   *
   * @param pace decides when each chunk is published; use {@link Pace#UNLIMITED} for a live source
   * @throws IOException if the source cannot be read, or is interrupted while it reads
   * @throws InterruptedException if the thread is interrupted and the pace detects it
   * @throws InvalidInputException if the source's data is malformed
   * @throws org.apache.kafka.common.KafkaException if the publisher has failed to send a record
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
