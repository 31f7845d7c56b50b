package io.ictus.signal.mode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmdTest {
  private static final int LENGTH = 1024;

  @Property(tries = 30, seed = "1")
  void theModesSumToTheSignal(
      @ForAll long seed, @ForAll @IntRange(min = 8, max = 700) int length, @ForAll boolean masked) {
    double[] signal = new Random(seed).doubles(length, -100, 100).map(Math::rint).toArray();
    Emd emd = new Emd(length);
    List<double[]> parts = masked ? emd.masked(signal, 8) : emd.plain(signal, 8);
    assertThat(parts).hasSizeBetween(length > 100 ? 4 : 1, 9);
    assertThat(
            IntStream.range(0, length)
                .mapToDouble(i -> parts.stream().mapToDouble(part -> part[i]).sum())
                .toArray())
        .containsExactly(signal, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoTonesSeparate(boolean masked) {
    double[] fast = tone(0.11, 1);
    double[] slow = tone(0.017, 2);
    Emd emd = new Emd(LENGTH);
    List<double[]> parts = masked ? emd.masked(sum(fast, slow), 4) : emd.plain(sum(fast, slow), 4);
    assertThat(error(parts.get(0), fast)).isLessThan(0.05);
    assertThat(error(parts.get(1), slow)).isLessThan(0.05);
  }

  @Test
  void aMaskKeepsASlowRhythmOutOfTheModeOfAFastOneThatPauses() {
    double[] bursts = tone(0.15, 0.5);
    Arrays.setAll(
        bursts, i -> i / 128 % 2 == 0 ? bursts[i] * Math.pow(Math.sin(Math.PI * i / 128), 2) : 0);
    double[] signal = sum(bursts, tone(0.02, 1));
    assertThat(error(new Emd(LENGTH).plain(signal, 1).get(0), bursts)).isGreaterThan(1);
    assertThat(error(new Emd(LENGTH).masked(signal, 1).get(0), bursts)).isLessThan(0.3);
  }

  @Test
  void whatDoesNotOscillateIsAllResidue() {
    double[] ramp = IntStream.range(0, LENGTH).asDoubleStream().toArray();
    assertThat(new Emd(LENGTH).masked(ramp, 4)).containsExactly(ramp);
    assertThat(new Emd(LENGTH).masked(new double[LENGTH], 4)).containsExactly(new double[LENGTH]);
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 1001, 1024})
  void theTransformFollowsAChirpAndItsSwell(int length) {
    IntToDoubleFunction swell = i -> 1 + 2 * Math.pow(Math.sin(Math.PI * i / length), 2);
    Hilbert.Analytic analytic =
        new Hilbert(length)
            .of(
                IntStream.range(0, length)
                    .mapToDouble(
                        i ->
                            swell.applyAsDouble(i)
                                * Math.cos(2 * Math.PI * (0.05 * i + 0.00005 * i * i)))
                    .toArray());
    for (int i = 200; i < 800; i += 37) {
      assertThat(analytic.frequency(i)).isCloseTo(0.05 + 0.0001 * i, within(0.002));
      assertThat(analytic.amplitude(i)).isCloseTo(swell.applyAsDouble(i), within(0.02));
    }
  }

  private static double[] tone(double cyclesPerSample, double amplitude) {
    return IntStream.range(0, LENGTH)
        .mapToDouble(i -> amplitude * Math.sin(2 * Math.PI * cyclesPerSample * i))
        .toArray();
  }

  private static double[] sum(double[] a, double[] b) {
    return IntStream.range(0, LENGTH).mapToDouble(i -> a[i] + b[i]).toArray();
  }

  /** Relative, and away from the ends. */
  private static double error(double[] actual, double[] expected) {
    return Math.sqrt(
        IntStream.range(128, LENGTH - 128)
                .mapToDouble(i -> Math.pow(actual[i] - expected[i], 2))
                .sum()
            / IntStream.range(128, LENGTH - 128).mapToDouble(i -> expected[i] * expected[i]).sum());
  }
}
