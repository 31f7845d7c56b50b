package io.ictus.ingest.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ArrivalCheckTest {
  private final ArrivalCheck check = new ArrivalCheck(10);

  @Test
  void aJumpWithoutSilenceIsNoLossAndSilenceIsOneWhateverTheNewClockSays() {
    assertThat(arrive(50.2, 7.0, 7.1)).containsExactly(new double[] {7.0, 7.1}, within(1e-6));
    assertThat(arrive(50.4, 9007.2, 9007.3))
        .as("a jump")
        .containsExactly(new double[] {7.2, 7.3}, within(1e-6));
    assertThat(arrive(60.6, 9017.4, 9017.5))
        .as("a loss")
        .containsExactly(new double[] {17.4, 17.5}, within(1e-6));
    assertThat(arrive(80.8, 1.0, 1.1))
        .as("a reboot")
        .containsExactly(new double[] {37.6, 37.7}, within(1e-6));
    assertThat(arrive(90.0, 1.2, 1.3))
        .as("a delay")
        .containsExactly(new double[] {37.8, 37.9}, within(1e-6));
  }

  private double[] arrive(double now, double... stamps) {
    check.correct(stamps, stamps.length, now);
    return stamps;
  }
}
