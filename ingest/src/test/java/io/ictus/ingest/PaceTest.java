package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.signal.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaceTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN})
  void aSpeedMustBePositive(double speed) {
    assertThatThrownBy(() -> Pace.atSpeed(speed)).isInstanceOf(InvalidInputException.class);
  }

  @Test
  void aSourceThatIsBehindCanStillBeInterrupted() {
    Pace pace = Pace.atSpeed(1);
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> pace.await(0)).isInstanceOf(InterruptedException.class);
  }
}
