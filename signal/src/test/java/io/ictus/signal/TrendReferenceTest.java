package io.ictus.signal;

import static io.ictus.signal.ScipyReferenceTest.check;

import io.ictus.signal.trend.Hemisphere;
import io.ictus.signal.trend.TrendGrid;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values come from {@code src/test/python/reference.py}. */
class TrendReferenceTest {
  private static final Hemisphere[] SIDES = Hemisphere.values();

  @ParameterizedTest
  @ValueSource(ints = {256, 200, 500})
  void trendsAgreeToThePackingStep(int rate) throws IOException {
    float[][] channels = new float[4][];
    Arrays.setAll(channels, c -> SyntheticSignals.wave(rate, 12, t -> sample(c, t)));
    TrendGrid grid = new TrendGrid(8, 12, 1);
    new SignalPath(new SignalFormat(List.of("F3-C3", "C3-P3", "F4-C4", "C4-P4"), rate), List.of())
        .accept(
            new Samples(0, channels),
            window -> window.trends().ifPresent(step -> grid.add(0, step)));

    check("spectrogram@" + rate, 80, i -> grid.power(SIDES[i / 40], 0, i % 40), 0.26);
    check("rhythmicity@" + rate, 80, i -> grid.rhythmicity(SIDES[i / 40], 0, i % 40), 0.13);
    check(
        "aeeg@" + rate,
        4,
        i ->
            20 * Math.log10(i % 2 == 0 ? grid.lower(SIDES[i / 2], 0) : grid.upper(SIDES[i / 2], 0)),
        0.16);
    check("suppression@" + rate, 2, i -> grid.suppression(SIDES[i], 0), 0.001);
    check("asymmetry@" + rate, 1, i -> grid.asymmetry(0), 0.005);
  }

  private static double sample(int channel, double t) {
    double gain = channel < 2 ? 1 : t >= 9 && t < 10.5 ? 0.02 : 0.6;
    return gain
        * (30 * Math.sin(2 * Math.PI * (3.2 + 2 * channel) * t) * (1.5 + Math.sin(2 * t))
            + 20 * Math.sin(2 * Math.PI * (2 + 0.6 * t) * t)
            + 12 * Math.sin((300 + 70 * channel) * t * t));
  }
}
