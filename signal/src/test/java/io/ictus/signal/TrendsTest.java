package io.ictus.signal;

import static io.ictus.signal.trend.Hemisphere.LEFT;
import static io.ictus.signal.trend.Hemisphere.RIGHT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.signal.trend.Step;
import io.ictus.signal.trend.TrendGrid;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** All signals here are simulated. */
class TrendsTest {
  private static final int RATE = 256;
  private static final List<String> REFERENTIAL = List.of("F3", "C3", "P3", "F4", "C4", "P4");
  private static final List<String> ONE_PAIR = List.of("C3-P3", "C4-P4");

  @ParameterizedTest
  @ValueSource(ints = {256, 200, 500})
  void chunksAndRestartsChangeNothing(int rate) {
    Random random = new Random(rate);
    SignalFormat format = new SignalFormat(REFERENTIAL, rate);
    float[][] channels = noise(6, 24 * rate, 20);
    // Only the stored epochs can tell a restarted path of these faults.
    Arrays.fill(channels[1], 7 * rate + rate / 2, 9 * rate, 0);
    Arrays.fill(channels[5], 15 * rate + rate / 2, 17 * rate, 3000);
    Samples all = new Samples(0, channels);
    List<Step> expected = steps(format, List.of(), all);

    List<Step> actual = new ArrayList<>();
    Map<Long, byte[]> stored = new HashMap<>();
    SignalPath path = new SignalPath(format, List.of());
    for (long from = 0; from < all.end(); from = path.nextSample()) {
      path.accept(
          all.slice(from, Math.min(all.end(), from + 1 + random.nextInt(2 * rate))),
          window -> {
            stored.put(window.epoch().second(), window.epoch().toBytes());
            window.trends().ifPresent(actual::add);
          });
      ByteBuffer snapshot = ByteBuffer.wrap(path.snapshot());
      path = new SignalPath(format, List.of());
      path.restore(snapshot, at -> Optional.ofNullable(stored.get(at)).map(Epoch::fromBytes));
    }

    assertThat(actual).hasSize(6).isEqualTo(expected);
  }

  @Test
  void noStepOverlapsAGap() {
    Samples all = new Samples(0, noise(2, 24 * RATE, 20));

    assertThat(
            steps(
                new SignalFormat(ONE_PAIR, RATE),
                List.of(),
                all.slice(0, 7 * RATE),
                all.slice(12 * RATE + 1, all.end())))
        .extracting(Step::endSecond)
        .containsExactly(4L, 20L, 24L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flat", "railed", "hum"})
  void aFaultyElectrodeIsNoAsymmetry(String fault) {
    float[][] channels = noise(6, 8 * RATE, 20);
    System.arraycopy(channels, 0, channels, 3, 3);
    channels[0] =
        SyntheticSignals.wave(
            RATE,
            8,
            t -> fault.equals("flat") ? 0 : fault.equals("hum") ? 900 * Math.sin(314 * t) : 3200);

    TrendGrid grid = grid(REFERENTIAL, channels);

    assertThat(grid.asymmetry(1)).isZero();
    assertThat(grid.suppression(LEFT, 1)).isZero();
    assertThat(grid.upper(LEFT, 1)).isCloseTo(grid.upper(RIGHT, 1), within(15.0));
  }

  @Test
  void aDropoutIsNoSuppressionWhereverItStartsAndEnds() {
    Random random = new Random(1);
    for (int run = 0; run < 40; run++) {
      float[][] channels = noise(2, 16 * RATE, 25);
      int from = 4 * RATE + random.nextInt(4 * RATE);
      float held = run % 2 == 0 ? 0 : channels[0][from];
      Arrays.fill(channels[0], from, from + RATE / 2 + random.nextInt(6 * RATE), held);

      TrendGrid grid = grid(ONE_PAIR, channels);

      for (int column = 0; column < grid.columns(); column++) {
        assertThat(grid.suppression(LEFT, column)).as("run %s", run).isIn(0.0, Double.NaN);
        assertThat(grid.suppression(RIGHT, column)).isZero();
      }
    }
  }

  @Test
  void bridgedElectrodesHaveNoMeasures() {
    float[][] channels = noise(4, 8 * RATE, 20);
    channels[1] = channels[0];

    TrendGrid grid = grid(List.of("C3", "P3", "C4", "P4"), channels);

    assertThat(grid.has(LEFT, 1)).isFalse();
    assertThat(grid.asymmetry(1)).isNaN();
    assertThat(grid.has(RIGHT, 1)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 256})
  void aSuppressedHemisphereShows(int rate) {
    float[][] channels = {noise(1, 12 * rate, 0.8)[0], noise(1, 12 * rate, 20)[0]};
    TrendGrid grid = new TrendGrid(0, 12, 1);
    List<Step> steps = steps(new SignalFormat(ONE_PAIR, rate), List.of(), new Samples(0, channels));
    steps.forEach(step -> grid.add(0, step));

    assertThat(grid.suppression(LEFT, 0)).isOne();
    assertThat(grid.suppression(RIGHT, 0)).isZero();
    assertThat(grid.upper(LEFT, 0)).isLessThan(5);
    assertThat(grid.asymmetry(0)).isCloseTo((20 - 0.8) / (20 + 0.8), within(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "EEG C3-M2;EEG C4-M1, true, true, true, true",
    "TP9;AF7;AF8;TP10, true, true, true, true",
    "Fp1-F7;F7-T3, true, true, false, false",
    "F4-Cz, true, false, true, false",
    "C3-P3;F8-T8, true, true, true, false",
    "Fpz-Cz;Pz-Oz, false, true, true, false",
    "F7-F8, false, true, true, false",
    "LH1;LH2;LH3, false, true, true, false"
  })
  void aMontageGivesWhatItCan(
      String labels, boolean sided, boolean left, boolean right, boolean asymmetry) {
    List<String> names = List.of(labels.split(";", -1));

    TrendGrid grid = grid(names, noise(names.size(), 4 * RATE, 20));

    assertThat(List.of(grid.isSided(), grid.has(LEFT, 0), grid.has(RIGHT, 0)))
        .containsExactly(sided, left, right);
    assertThat(Double.isFinite(grid.asymmetry(0))).isEqualTo(asymmetry);
  }

  @Test
  void aHeadbandsOwnDerivationsCountWhereTheModelUsesThem() {
    SignalFormat format = new SignalFormat(List.of("Fp1-F7", "F7-O1", "F8-O2"), RATE);
    TrendGrid grid = new TrendGrid(0, 4, 1);

    steps(format, List.of(new ProfileSpec(1)), new Samples(0, noise(3, 4 * RATE, 20)))
        .forEach(step -> grid.add(0, step));

    assertThat(grid.asymmetry(0)).isCloseTo(0, within(0.15));
  }

  @Test
  void aSeizureOfHalfAMinuteShowsInADay() {
    float[][] channels = noise(2, 64 * RATE, 30);
    for (int i = 32 * RATE; i < 62 * RATE; i++) {
      channels[0][i] += (float) (100 * Math.sin(2 * Math.PI * 5 * i / RATE));
    }
    List<Step> steps = steps(new SignalFormat(ONE_PAIR, RATE), List.of(), new Samples(0, channels));
    TrendGrid day = new TrendGrid(0, 86_400, 1000);
    for (int i = 0; i < 21_600; i++) {
      boolean ictal = i >= 10_000 && i < 10_008;
      Step step = steps.get(i % 8 + (ictal ? 8 : 0));
      day.add(0, Step.unpack(4L * i + 4, step.packed()).orElseThrow());
      day.addScore(4L * i + 4, ictal ? 0.9 : 0.1);
    }

    int column = (int) (40_016 / day.stepSeconds());
    int bin = Step.FREQUENCIES_HZ.indexOf(5.0);
    assertThat(day.probability(column)).isCloseTo(0.9, within(1e-6));
    assertThat(day.power(LEFT, column, bin) - day.power(LEFT, 0, bin)).isGreaterThan(20);
    assertThat(day.rhythmicity(LEFT, column, bin)).isGreaterThan(20);
    assertThat(day.rhythmicity(RIGHT, column, bin)).isLessThan(3);
    assertThat(day.upper(LEFT, column)).isGreaterThan(200).isGreaterThan(3 * day.upper(LEFT, 0));
    assertThat(day.asymmetry(column)).isLessThan(-0.15);
  }

  @Test
  void columnsCoverAnySpanAndAreEmptyAtFirst() {
    Random random = new Random(2);
    for (int run = 0; run < 300; run++) {
      long span = 1L + random.nextInt(1 << random.nextInt(20));
      long to = span + random.nextInt(1_000_000);
      int most = 1 + random.nextInt(1 << random.nextInt(8));
      TrendGrid latest = TrendGrid.latest(span, to, most);
      for (TrendGrid grid : List.of(new TrendGrid(to - span, to, most), latest)) {
        assertThat(grid.columns()).isBetween(1, most);
        assertThat(grid.fromSecond()).isBetween(to - span - grid.stepSeconds() + 1, to - span);
        grid.addScore(grid.fromSecond(), 1);
        grid.addScore(to + 1, 1);
        assertThat(IntStream.range(0, grid.columns()).mapToDouble(grid::probability))
            .allMatch(value -> value.isNaN());
        grid.addScore(to, 0.5);
        assertThat(grid.probability(grid.columns() - 1)).isEqualTo(0.5);
        assertThat(List.of(grid.power(LEFT, 0, 0), grid.upper(RIGHT, 0), grid.asymmetry(0)))
            .containsOnly(Double.NaN);
      }
      assertThat(most == 1 || latest.fromSecond() % latest.stepSeconds() == 0).isTrue();
    }
  }

  @Test
  void aStepOfAnotherVersionOrLengthIsNotRead() {
    Step step =
        steps(new SignalFormat(ONE_PAIR, RATE), List.of(), new Samples(0, noise(2, 4 * RATE, 20)))
            .get(0);

    assertThat(Step.unpack(4, step.packed())).contains(step);
    assertThat(Step.unpack(4, step.packed().put(0, (byte) 2))).isEmpty();
    assertThat(Step.unpack(4, step.packed().limit(100))).isEmpty();
  }

  private static TrendGrid grid(List<String> labels, float[][] channels) {
    TrendGrid grid = new TrendGrid(0, channels[0].length / RATE, 100);
    steps(new SignalFormat(labels, RATE), List.of(), new Samples(0, channels))
        .forEach(step -> grid.add(0, step));
    return grid;
  }

  private static List<Step> steps(SignalFormat format, List<FrameSpec> specs, Samples... blocks) {
    List<Step> steps = new ArrayList<>();
    SignalPath path = new SignalPath(format, specs);
    for (Samples block : blocks) {
      path.accept(block, window -> window.trends().ifPresent(steps::add));
    }
    return steps;
  }

  private static float[][] noise(int channels, int samples, double microvolts) {
    Random random = new Random(7);
    float[][] noise = new float[channels][samples];
    for (float[] channel : noise) {
      for (int i = 0; i < samples; i++) {
        channel[i] = (float) (microvolts * random.nextGaussian());
      }
    }
    return noise;
  }
}
