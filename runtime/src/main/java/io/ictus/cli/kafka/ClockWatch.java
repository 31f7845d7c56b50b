package io.ictus.cli.kafka;

import io.ictus.schemas.ClockSteps;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Notices when the clock is set back so far that only a new process would get the stages going
 * again. Any thread may use it.
 */
final class ClockWatch {
  /** A smaller step delays an alert by less than a restart would. */
  private static final Duration LONGEST_STEP = Duration.ofSeconds(10);

  private final ClockSteps steps;
  private long stepMillis;

  ClockWatch(LongSupplier wallMillis, LongSupplier nanos) {
    steps = new ClockSteps(wallMillis, nanos);
  }

  synchronized void throwIfSetBack() {
    if (wasSetBack()) {
      throw new IllegalStateException(
          "the clock was set back by %s s, and Kafka's clients would wait that long; start Ictus again"
              .formatted(stepMillis / 1000));
    }
  }

  synchronized boolean wasSetBack() {
    stepMillis = Math.max(stepMillis, -steps.next());
    return stepMillis > LONGEST_STEP.toMillis();
  }
}
