package io.ictus.ingest;


import static org.apiguardian.api.API.Status.STABLE;

import java.util.concurrent.TimeUnit;
import org.apiguardian.api.API;

/** Decides when a source's samples may go out. */
@FunctionalInterface
@API(status = STABLE)
public interface Pace {
  /** Never waits. */
  Pace UNLIMITED =
      seconds -> {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
      };

  /**
   * Plays signal at a multiple of real time, counted from now. Deadlines are absolute, so a late
   * chunk does not delay those after it.
   */
  static Pace atSpeed(double speed) {
    long start = System.nanoTime();
    return seconds ->
        TimeUnit.NANOSECONDS.sleep((long) (seconds / speed * 1e9) - (System.nanoTime() - start));
  }

  /** Blocks until this much signal, gaps not counted, may have been published. */
  void await(double seconds) throws InterruptedException;
}
