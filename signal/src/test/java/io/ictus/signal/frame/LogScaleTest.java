package io.ictus.signal.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class LogScaleTest {
  @Test
  void theTableGivesWhatTheLogarithmDoes() {
    assertThat(
            DoubleStream.concat(
                DoubleStream.of(0, 1e12), new Random(1).doubles(100_000, -7, 10).map(Math::exp)))
        .allMatch(
            a ->
                Byte.toUnsignedInt(LogScale.pack(a))
                    == Math.round(Math.max(0, Math.min(255, 20 * Math.log(a / 0.01)))));
  }
}
