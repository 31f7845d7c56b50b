package io.ictus.gateway.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.gateway.Alerts;
import io.ictus.schemas.state.Delivery;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class BedQueueTest {
  private static final Optional<String> FAILURE = Optional.of("HTTP 500");

  private final BedQueue queue = laneFrom(Delivery.newBuilder().build());

  @Test
  void pausesDoubleUpToFiveMinutesAndNothingOvertakes() {
    long now = 0;
    for (long seconds : new long[] {1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300}) {
      assertThat(queue.due(now)).contains(Alerts.record(0, 4));
      assertThat(queue.attempted(FAILURE, now)).isEqualTo(BedQueue.Outcome.FAILED);
      now += 1000 * seconds;
      assertThat(queue.due(now - 1)).isEmpty();
    }
    assertThat(queue.attempted(Optional.empty(), now)).isEqualTo(BedQueue.Outcome.DELIVERED);
    assertThat(queue.due(now)).contains(Alerts.record(0, 6));
  }

  @Test
  void aRestartKeepsTheProgressAndThePause() {
    queue.attempted(Optional.empty(), 0);
    queue.attempted(FAILURE, 0);
    BedQueue restarted = laneFrom(queue.state());
    assertThat(restarted.due(999)).isEmpty();
    assertThat(restarted.due(1000)).contains(Alerts.record(0, 6));
    BedQueue ofANewTopic = new BedQueue(queue.state(), 2);
    ofANewTopic.offer(Alerts.record(0, 0));
    assertThat(ofANewTopic.pending()).isEqualTo(1);
  }

  @Test
  void anAlertThatStillFailsAfterADayIsGivenUpAndCounted() {
    assertThat(queue.attempted(FAILURE, Duration.ofDays(1).toMillis()))
        .isEqualTo(BedQueue.Outcome.ABANDONED);
    assertThat(queue.toJson().toString()).contains("\"pending\":1", "\"abandoned\":1", "HTTP 500");
  }

  private static BedQueue laneFrom(Delivery state) {
    BedQueue queue = new BedQueue(state, 1);
    queue.offer(Alerts.record(0, 4));
    queue.offer(Alerts.record(0, 6));
    return queue;
  }
}
