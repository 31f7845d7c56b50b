package io.ictus.stream;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Limits the time that one transaction spends on long chunks. A chunk can hold hours of one slow
 * channel, and a transaction that times out on it would do so again at each attempt. All tasks of a
 * topology share one instance, and may call it from any thread.
 */
final class WorkLimit {
  /** Half of the transaction's timeout. */
  private static final long LIMIT_NANOS = 2_500_000_000L;

  private final LongSupplier nanoClock;
  private final AtomicLong spentNanos = new AtomicLong();

  WorkLimit(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  /** Does the work unless the time is used up, and returns whether it did. */
  boolean tryRun(Runnable work) {
    if (spentNanos.get() >= LIMIT_NANOS) {
      return false;
    }
    long start = nanoClock.getAsLong();
    try {
      work.run();
    } finally {
      spentNanos.addAndGet(nanoClock.getAsLong() - start);
    }
    return true;
  }

  /** Call when the transaction is about to end. */
  void reset() {
    spentNanos.set(0);
  }
}
