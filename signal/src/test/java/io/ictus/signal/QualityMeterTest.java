package io.ictus.signal;

import static io.ictus.signal.SyntheticSignals.sine;
import static io.ictus.signal.SyntheticSignals.wave;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.signal.frame.MasSpec;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QualityMeterTest {
  @ParameterizedTest
  @ValueSource(doubles = {128, 173.61, 256, 2000})
  void namesFlatRailedAndNoisyChannelsButNotLargeOrOffsetEeg(double rate) {
    List<SyntheticSignals.Shown> windows =
        SyntheticSignals.run(
            List.of("Fp1", "F7", "T7", "P7", "O1", "F3", "Oz"),
            rate,
            new MasSpec(3),
            wave(rate, 4, sine(3, 900)),
            wave(rate, 4, t -> 60_000 + sine(10, 20).applyAsDouble(t)),
            wave(rate, 4, t -> 7),
            wave(rate, 4, t -> Math.max(-500, Math.min(500, sine(2, 2000).applyAsDouble(t)))),
            wave(rate, 4, sine(50, 400)),
            wave(rate, 4, t -> -3200),
            wave(rate, 4, t -> 0));
    assertThat(windows)
        .hasSizeGreaterThan(2)
        .allSatisfy(
            window ->
                assertThat(window.faults())
                    .isEqualTo(
                        Map.of("T7", "FLAT", "P7", "RAILED", "O1", "NOISY", "F3", "RAILED")));
  }
}
