package io.ictus.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StampsTest {
  @Test
  void negativeAndFutureTimestampsBecomeTheWallClock() {
    long start = System.currentTimeMillis();
    assertThat(Stamps.usable(start - 5)).isEqualTo(start - 5);
    for (long wrong : new long[] {-1, Long.MIN_VALUE, start + 7_200_000, Long.MAX_VALUE}) {
      assertThat(Stamps.usable(wrong)).isBetween(start, System.currentTimeMillis());
    }
  }
}
