package io.ictus.cli.kafka;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ClockWatchTest {
  private long steadyMillis;
  private long offsetMillis = 1_800_000_000_000L;

  @Test
  void onlyALargeStepBackStopsTheService() {
    ClockWatch watch =
        new ClockWatch(() -> steadyMillis + offsetMillis, () -> steadyMillis * 1_000_000);
    for (long step : new long[] {0, -9000, -9000, 3_600_000}) {
      steadyMillis += 60_000;
      offsetMillis += step;
      watch.throwIfSetBack();
    }
    offsetMillis -= 11_000;
    assertThatThrownBy(watch::throwIfSetBack).hasMessageContaining("set back by 11 s");
  }
}
