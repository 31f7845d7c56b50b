package io.ictus.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;

class SkippedRecordsTest {
  private static final long SPAN = SkippedRecords.PROBLEM_SPAN.toMillis();

  private final MeterRegistry meters = new SimpleMeterRegistry();
  private long now = 100 * SPAN;
  private final SkippedRecords skipped = new SkippedRecords(meters, () -> now);

  @Test
  void anOldAlertOrAnotherTopicIsCountedButNoProblem() {
    skipped.add(unreadable(Topic.ALERTS, now - SPAN));
    skipped.add(unreadable(Topic.SCORES, now));
    assertThat(skipped.problem()).isEmpty();
    assertThat(meters.counter("ictus.unreadable.records").count()).isEqualTo(2);
  }

  @Test
  void aNewAlertIsAProblemForAWhileEvenIfItIsDatedAhead() {
    skipped.add(unreadable(Topic.ALERTS, now + 5 * SPAN));
    now += SPAN - 1;
    assertThat(skipped.problem()).isPresent();
    now++;
    assertThat(skipped.problem()).isEmpty();
  }

  private static TopicReader.Unreadable unreadable(Topic<?> topic, long millis) {
    return new TopicReader.Unreadable(topic.name(), 0, 0, millis, "damaged");
  }
}
