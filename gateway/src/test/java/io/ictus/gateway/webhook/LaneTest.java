package io.ictus.gateway.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.gateway.Alerts;
import io.ictus.schemas.state.Delivery;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class LaneTest {
  private static final Optional<String> FAILURE = Optional.of("HTTP 500");

  private final Lane lane = laneFrom(Delivery.newBuilder().build());

  @Test
  void pausesDoubleUpToFiveMinutesAndNothingOvertakes() {
    long now = 0;
    for (long seconds : new long[] {1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300}) {
      assertThat(lane.due(now)).contains(Alerts.record(0, 4));
      assertThat(lane.attempted(FAILURE, now)).isEqualTo(Lane.Outcome.FAILED);
      now += 1000 * seconds;
      assertThat(lane.due(now - 1)).isEmpty();
    }
    assertThat(lane.attempted(Optional.empty(), now)).isEqualTo(Lane.Outcome.DELIVERED);
    assertThat(lane.due(now)).contains(Alerts.record(0, 6));
  }

  @Test
  void aRestartKeepsTheProgressAndThePause() {
    lane.attempted(Optional.empty(), 0);
    lane.attempted(FAILURE, 0);
    Lane restarted = laneFrom(lane.state());
    assertThat(restarted.due(999)).isEmpty();
    assertThat(restarted.due(1000)).contains(Alerts.record(0, 6));
    Lane ofANewTopic = new Lane(lane.state(), 2);
    ofANewTopic.offer(Alerts.record(0, 0));
    assertThat(ofANewTopic.pending()).isEqualTo(1);
  }

  @Test
  void anAlertThatStillFailsAfterADayIsGivenUpAndCounted() {
    assertThat(lane.attempted(FAILURE, Duration.ofDays(1).toMillis()))
        .isEqualTo(Lane.Outcome.ABANDONED);
    assertThat(lane.toJson().toString()).contains("\"pending\":1", "\"abandoned\":1", "HTTP 500");
  }

  private static Lane laneFrom(Delivery state) {
    Lane lane = new Lane(state, 1);
    lane.offer(Alerts.record(0, 4));
    lane.offer(Alerts.record(0, 6));
    return lane;
  }
}
