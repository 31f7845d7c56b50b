package io.ictus.schemas;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.function.LongSupplier;
import org.apiguardian.api.API;

/**
 * Measures how far the wall clock is set, by comparing it with the steady one. Kafka's clients time
 * their polls, heartbeats, commits and retries by the wall clock, and stand still after a step back
 * until it has caught up. Any thread may use it.
 */
@API(status = INTERNAL)
public final class ClockSteps {
  private static final long LONGEST_READING_MILLIS = 500;

  private final LongSupplier wallMillis;
  private final LongSupplier nanos;
  private final long firstOffset;
  private long lastOffset;

  public ClockSteps(LongSupplier wallMillis, LongSupplier nanos) {
    this.wallMillis = wallMillis;
    this.nanos = nanos;
    firstOffset = offset();
    lastOffset = firstOffset;
  }

  /**
   * Returns the milliseconds by which the clock was set forward since the last call, or if
   * negative, back.
   */
  public synchronized long next() {
    long before = lastOffset;
    lastOffset = offset();
    return lastOffset - before;
  }

  /** Returns the sum of all steps so far. */
  public long total() {
    return offset() - firstOffset;
  }

  /** Reads again after a pause between the two clocks, which would look like a step. */
  private long offset() {
    while (true) {
      long steady = nanos.getAsLong() / 1_000_000;
      long wall = wallMillis.getAsLong();
      if (nanos.getAsLong() / 1_000_000 - steady < LONGEST_READING_MILLIS) {
        return wall - steady;
      }
    }
  }
}
