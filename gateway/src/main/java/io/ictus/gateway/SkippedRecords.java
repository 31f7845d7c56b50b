package io.ictus.gateway;

import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.DeadLetter;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Counts the records that the gateway or a stage could not use. Any thread may use it. */
final class SkippedRecords {
  /**
   * Alerts are kept for a year, and one bad record must not keep {@code /health} down that long.
   */
  static final Duration PROBLEM_SPAN = Duration.ofMinutes(10);

  private static final List<Topic<?>> STAGE_INPUTS =
      List.of(Topic.CHUNKS, Topic.FRAMES, Topic.SCORES);

  private final Counter unreadable;
  private final Map<String, Counter> deadLetters = new HashMap<>();
  private final LongSupplier clockMillis;
  private final AtomicLong problemUntilMillis = new AtomicLong();

  /** Every counter exists from the start, so that Prometheus sees its first step as an increase. */
  SkippedRecords(MeterRegistry meters, LongSupplier clockMillis) {
    this.clockMillis = clockMillis;
    unreadable =
        Counter.builder("ictus.unreadable.records")
            .description("Records that the gateway could not decode or use")
            .register(meters);
    for (Topic<?> topic : STAGE_INPUTS) {
      deadLetters.put(
          topic.name(),
          Counter.builder("ictus.dead.letters")
              .description("Records that a stage could not use")
              .tag("topic", topic.name())
              .register(meters));
    }
  }

  void add(TopicReader.Unreadable record) {
    unreadable.increment();
    if (record.topic().equals(Topic.ALERTS.name())) {
      long written = Math.min(record.timestampMillis(), clockMillis.getAsLong());
      problemUntilMillis.accumulateAndGet(written + PROBLEM_SPAN.toMillis(), Math::max);
    }
  }

  void add(DeadLetter letter) {
    Optional.ofNullable(deadLetters.get(letter.getTopic())).ifPresent(Counter::increment);
  }

  /** Returns a sentence for {@code /health} and the page, if an alert was lately unreadable. */
  Optional<String> problem() {
    return clockMillis.getAsLong() < problemUntilMillis.get()
        ? Optional.of(
            "An alert of the last %s minutes could not be read, and is not shown."
                .formatted(PROBLEM_SPAN.toMinutes()))
        : Optional.empty();
  }
}
