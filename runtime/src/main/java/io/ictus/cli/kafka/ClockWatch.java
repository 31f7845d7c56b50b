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

  ClockWatch(LongSupplier wallMillis, LongSupplier nanos) {
    this.wallMillis = wallMillis;
    this.nanos = nanos;
    offsetMillis = offset();
  }

  synchronized void throwIfSetBack() {
    long before = wallMillis.getAsLong();
    long now = offset();
    // A pause of this thread between the two readings must not look like a step.
    if (wallMillis.getAsLong() - before > 1000) {
      return;
    }
    if (offsetMillis - now > LONGEST_STEP.toMillis()) {
      throw new IllegalStateException(
          "the clock was set back by %s s, which Kafka's clients would sit out; start Ictus again"
              .formatted((offsetMillis - now) / 1000));
    }
    offsetMillis = now;
  }

  private long offset() {
    return wallMillis.getAsLong() - Duration.ofNanos(nanos.getAsLong()).toMillis();
  }
}
