package io.ictus.signal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.signal.frame.RhythmSpec;
import io.ictus.signal.montage.Montage;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values come from {@code src/test/python/reference.py}. */
class ScipyReferenceTest {
  @ParameterizedTest
  @ValueSource(ints = {256, 200, 500})
  void filteringAndResamplingAgree(int rate) throws IOException {
    float[][] epoch = lastWindow(rate, new MasSpec(1)).epoch().microvolts();
    check("epoch@" + rate, 64, i -> epoch[i / 32][i % 32 * 8], 0.02);
  }

  @ParameterizedTest
  @ValueSource(ints = {256, 200, 500})
  void meanAmplitudeSpectraAgreeToThePackingStep(int rate) throws IOException {
    MasSpec spec = new MasSpec(3);
    float[] image = lastWindow(rate, spec).values(spec);
    int row = Montage.DOUBLE_BANANA.indexOf("F3-C3");
    check("mas@" + rate, 75, i -> 128 * image[(i / 25 * 23 + row) * 25 + i % 25], 0.55);
  }

  @ParameterizedTest
  @CsvSource({
    "256,640,71,53",
    "256,160,17,13",
    "200,640,71,53",
    "200,160,17,13",
    "500,640,71,53",
    "500,160,17,13"
  })
  void recurrencePlotsAgreeToThePackingStep(int rate, int side, int rowStep, int columnStep)
      throws IOException {
    MrpSpec spec = new MrpSpec(10, side);
    float[] image = lastWindow(rate, spec).values(spec);
    check(
        "mrp" + side + "@" + rate,
        130,
        i -> image[i / 13 * rowStep * side + i % 13 * columnStep],
        0.55 / 64);
  }

  @ParameterizedTest
  @ValueSource(ints = {256, 200, 500})
  void rhythmMeasuresAgreeToThePackingStep(int rate) throws IOException {
    RhythmSpec spec = new RhythmSpec(1);
    float[] image = lastWindow(rate, spec).values(spec);
    int row = Montage.DOUBLE_BANANA.indexOf("F3-C3");
    check("rhythm@" + rate, 34, i -> image[i * 18 + row], 0.55 / 32);
  }

  @ParameterizedTest
  @ValueSource(ints = {256, 200, 500})
  void profileMeasuresAgreeToThePackingStep(int rate) throws IOException {
    ProfileSpec spec = new ProfileSpec(1);
    float[] image = lastWindow(rate, spec).values(spec);
    check("profile@" + rate, 65, i -> image[i], 0.55 / 32);
  }

  private static SyntheticSignals.Shown lastWindow(int rate, FrameSpec spec) {
    float[][] channels = new float[3][];
    Arrays.setAll(
        channels,
        c ->
            SyntheticSignals.wave(
                rate,
                12,
                t ->
                    500 * c
                        + 40 * Math.sin(2 * Math.PI * (1 + c + 1.3 * t) * t)
                        + 25 * Math.sin(2 * Math.PI * (3.3 + 4 * c) * t)
                        + 10 * (c + 1) * Math.sin(2 * Math.PI * 50 * t)
                        + (3 + 4 * c) * Math.sin(1500 * t * t)));
    return SyntheticSignals.last(
        SyntheticSignals.run(List.of("F3", "C3", "P3"), rate, spec, channels));
  }

  static void check(String name, int count, IntToDoubleFunction actual, double tolerance)
      throws IOException {
    try (InputStream in = ScipyReferenceTest.class.getResourceAsStream("scipy.txt")) {
      double[] expected =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> line.startsWith(name + " "))
              .flatMap(line -> Arrays.stream(line.split(" ", -1)).skip(1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertThat(IntStream.range(0, count).mapToDouble(actual).toArray())
          .containsExactly(expected, within(tolerance));
    }
  }
}
