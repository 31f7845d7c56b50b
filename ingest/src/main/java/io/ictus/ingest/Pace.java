package io.ictus.ingest;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.signal.InvalidInputException;
import java.util.concurrent.TimeUnit;
import org.apiguardian.api.API;

/**
 * Controls how fast an {@link Acquisition} publishes its source. The acquisition calls it on its
 * own thread before each chunk. The paces provided here are immutable, so any thread may use them.
 */
@FunctionalInterface
@API(status = STABLE)
public interface Pace {
  /**
   * Never waits, but still throws {@link InterruptedException} if the thread has been interrupted.
   * Use it for a live source, or to replay as fast as possible.
   */
  Pace UNLIMITED =
      seconds -> {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
      };

  /**
   * Returns a pace that publishes at a multiple of real time. Its clock starts with this call, so
   * create it just before the acquisition runs. Deadlines are absolute, so a late chunk does not
   * delay those after it.
   *
   * @param speed seconds of signal for each second of wall-clock time; 1 is real time
   * @throws InvalidInputException unless the speed is positive
   */
  static Pace atSpeed(double speed) {
    if (!(speed > 0)) {
      throw new InvalidInputException("a speed must be positive, not " + speed);
    }
    long start = System.nanoTime();
    return seconds -> {
      // A source that is behind its schedule never sleeps, and must still notice an interrupt.
      UNLIMITED.await(seconds);
      TimeUnit.NANOSECONDS.sleep((long) (seconds / speed * 1e9) - (System.nanoTime() - start));
    };
  }

  /**
   * Blocks until the next chunk may be published.
   *
   * @param seconds the total signal that will have been published with that chunk, not counting
   *     gaps
   * @throws InterruptedException if the thread is interrupted while it waits
   */
  void await(double seconds) throws InterruptedException;
}
