package io.ictus.cli.kafka;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Notices when the machine's clock is set back. Kafka's clients time their commits, heartbeats,
 * retries and punctuations by the wall clock, and stand still until it has caught up. Only a new
 * process starts all those timers afresh. Any thread may use it.
 */
final class ClockWatch {
  /** A smaller step delays an alert by less than a restart would. */
  private static final Duration LONGEST_STEP = Duration.ofSeconds(10);

  private final LongSupplier wallMillis;
  private final LongSupplier nanos;
  private long offsetMillis;
  private long stepMillis;

  ClockWatch(LongSupplier wallMillis, LongSupplier nanos) {
    this.wallMillis = wallMillis;
    this.nanos = nanos;
    offsetMillis = offset();
  }

  synchronized void throwIfSetBack() {
    if (wasSetBack()) {
      throw new IllegalStateException(
          "the clock was set back by %s s, and Kafka's clients would wait that long; start Ictus again"
              .formatted(stepMillis / 1000));
    }
  }

  synchronized boolean wasSetBack() {
    long before = wallMillis.getAsLong();
    long now = offset();
    // A pause of this thread between the two readings must not look like a step.
    if (wallMillis.getAsLong() - before <= 1000) {
      stepMillis = Math.max(stepMillis, offsetMillis - now);
      offsetMillis = now;
    }
    return stepMillis > LONGEST_STEP.toMillis();
  }

  private long offset() {
    return wallMillis.getAsLong() - Duration.ofNanos(nanos.getAsLong()).toMillis();
  }
}
