package io.ictus.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.Epoch;
import java.util.ArrayList;
import java.util.List;

/**
 * All that a block of samples adds to the topics and stores. Each part is known to fit a Kafka
 * record, so the block is written whole or not at all.
 *
 * @param frames encoded for their topic
 * @param snapshot the signal path's state after the block
 */
record FramedBlock(
    List<byte[]> frames,
    List<Epoch> epochs,
    @SuppressWarnings("ArrayRecordComponent") byte[] snapshot) {
  /** Kafka's limit, less room for headers and Avro's lengths. */
  private static final int MAX_RECORD_BYTES = (1 << 20) - 4096;

  /**
   * Passes samples through a session's path. Its trends are written at once, since writing them
   * again does no harm.
   *
   * @throws InvalidInputException for any failure, after which the path must not be used again
   */
  static FramedBlock of(SessionRef session, SignalPath path, Samples samples, TrendOutput trends) {
    List<byte[]> frames = new ArrayList<>();
    List<Epoch> epochs = new ArrayList<>();
    try {
      path.accept(
          samples,
          window -> {
            Quality quality = new Quality(window.channels(), window.faults());
            byte[] frame =
                Topic.FRAMES
                    .codec()
                    .encode(
                        new Frame(session, window.endSecond(), window.images(), false, quality));
            requireFit("a frame", frame.length + bytes(session.getBed()));
            frames.add(frame);
            epochs.add(window.epoch());
            trends.write(session, () -> window.trends().stream().toList());
          });
      // An epoch of the most channels takes half a record, so it needs no check.
      byte[] snapshot = path.snapshot();
      long labels = path.format().channels().stream().mapToLong(FramedBlock::bytes).sum();
      requireFit("the session's state", snapshot.length + labels + bytes(session.getId()));
      return new FramedBlock(frames, epochs, snapshot);
    } catch (InvalidInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new InvalidInputException("its samples could not be framed: " + e);
    }
  }

  private static long bytes(String text) {
    return text.getBytes(UTF_8).length;
  }

  private static void requireFit(String what, long bytes) {
    if (bytes > MAX_RECORD_BYTES) {
      throw new InvalidInputException(
          "%s would take %s kB, and the limit is %s kB; use fewer channels or shorter names"
              .formatted(what, bytes / 1000, MAX_RECORD_BYTES / 1000));
    }
  }
}
