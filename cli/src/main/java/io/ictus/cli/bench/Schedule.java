package io.ictus.cli.bench;

import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;

/** When each bed's seconds are due. Beds are spread evenly over the second. */
record Schedule(int beds, int warmUpSeconds, int seconds, long startNanos) {
  private static final String BED = "bench-";
  private static final long SECOND = 1_000_000_000;

  static String name(int bed) {
    return BED + (bed + 1);
  }

  /** The inverse of {@link #name}. Returns empty for a bed that is not on the schedule. */
  static OptionalInt index(String name) {
    return name.startsWith(BED)
        ? OptionalInt.of(Integer.parseInt(name.substring(BED.length())) - 1)
        : OptionalInt.empty();
  }

  int lastSecond() {
    return warmUpSeconds + seconds;
  }

  /** When the last sample of a bed's window is due. */
  long dueNanos(int bed, long endSecond) {
    return startNanos + endSecond * SECOND + bed * SECOND / Math.max(1, beds);
  }

  /** Blocks until a bed's window is due. It parks, since Java 17's sleep rounds to milliseconds. */
  void await(int bed, long endSecond) throws InterruptedException {
    long due = dueNanos(bed, endSecond);
    for (long left = due - System.nanoTime(); left > 0; left = due - System.nanoTime()) {
      LockSupport.parkNanos(left);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
  }
}
