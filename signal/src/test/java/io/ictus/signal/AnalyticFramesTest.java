package io.ictus.signal;

import static io.ictus.signal.SyntheticSignals.last;
import static io.ictus.signal.SyntheticSignals.run;
import static io.ictus.signal.SyntheticSignals.sine;
import static io.ictus.signal.SyntheticSignals.wave;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.frame.RhythmSpec;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnalyticFramesTest {
  private static final MasSpec MAS = new MasSpec(3);
  private static final MrpSpec MRP = new MrpSpec(10, 640);
  private static final List<String> PAIR = List.of("FP1-F7");

  @Test
  void framesHaveThePapersShapes() {
    assertThat(MAS.shape()).containsExactly(3, 23, 25);
    assertThat(MRP.shape()).containsExactly(1, 640, 640);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 173.61, 250, 256, 512, 2048})
  void aToneIsSharedByTheTwoSubBandsThatItsBinOverlaps(double rate) {
    double[] bands = bands(rate, sine(10, 100));
    // Bin 10 covers 9.5 to 10.5 Hz: half of 9 to 10 Hz, and half of 10 to 11 Hz.
    assertThat(bands[11]).isCloseTo(50, withinPercentage(3));
    assertThat(bands[12]).isCloseTo(50, withinPercentage(3));
    assertThat(Arrays.stream(bands).filter(microvolts -> microvolts > 0.5)).hasSize(2);
  }

  @Test
  void mainsHumAndAStandingPotentialLeaveNothing() {
    assertThat(
            Arrays.stream(
                    bands(
                        256,
                        t ->
                            60_000
                                + sine(50, 300).applyAsDouble(t)
                                + sine(60, 300).applyAsDouble(t)))
                .max()
                .orElseThrow())
        .isLessThan(0.05);
    assertThat(run(PAIR, 250, MAS, wave(250, 2, t -> 60_000)).get(0).values(MAS)).containsOnly(0);
  }

  @Test
  void subBandsAboveTheSourcesNyquistRateAndAbsentPairsAreMasked() {
    Random random = new Random(1);
    float[] image =
        last(run(PAIR, 100, MAS, wave(100, 4, t -> 50 * random.nextGaussian()))).values(MAS);
    assertThat(Arrays.copyOfRange(image, 0, 22)).doesNotContain(0);
    assertThat(Arrays.copyOfRange(image, 22, 23 * 25)).containsOnly(0);
  }

  @Test
  void aPointOnACircleGivesItsChordLengths() {
    float[] plot =
        last(run(
                List.of("grid 1", "grid 2"),
                256,
                MRP,
                wave(256, 20, sine(4, 80)),
                wave(256, 20, t -> 80 * Math.cos(2 * Math.PI * 4 * t))))
            .values(MRP);
    double meanChord =
        IntStream.range(0, 16)
            .mapToDouble(lag -> Math.sin(Math.PI * lag / 16))
            .average()
            .orElseThrow();
    for (int i = 0; i < 640; i += 7) {
      for (int j = 0; j < 640; j += 11) {
        assertThat((double) plot[i * 640 + j])
            .isCloseTo(Math.abs(Math.sin(Math.PI * (i - j) / 16)) / meanChord, within(0.009));
      }
    }
  }

  @Test
  void thePlotIsTheSameForAnyNumberOfCopiesOfAChannel() {
    float[] channel = wave(256, 11, t -> sine(3, 50).applyAsDouble(t * t / 9));
    List<String> contacts = IntStream.range(0, 76).mapToObj(c -> "contact " + c).toList();
    float[] many =
        last(run(contacts, 256, MRP, Collections.nCopies(76, channel).toArray(float[][]::new)))
            .values(MRP);
    float[] one = last(run(PAIR, 256, MRP, channel)).values(MRP);
    assertThat(one).contains(1);
    assertThat(
            IntStream.range(0, one.length)
                .mapToDouble(i -> Math.abs(many[i] - one[i]))
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(1.0 / 64);
  }

  @Test
  void flatSignalLooksLikeNoSignal() {
    for (FrameSpec spec : List.of(MAS, MRP, new RhythmSpec(16))) {
      assertThat(last(run(PAIR, 256, spec, wave(256, 25, t -> 3276.7))).values(spec))
          .containsOnly(0);
    }
  }

  @Test
  void idsNameSpecificationsBothWays() {
    assertThat(Stream.of("mas-3s", "mrp-10s-640", "rhythm-16s").map(FrameSpec::parse))
        .containsExactly(MAS, MRP, new RhythmSpec(16))
        .allSatisfy(spec -> assertThat(FrameSpec.parse(spec.id())).isEqualTo(spec));
    for (String id :
        List.of("mas-0s", "mas-3s-9", "mrp-10s", "mrp-10s-100", "rhythm-59s", "wavelet-3s")) {
      assertThatThrownBy(() -> FrameSpec.parse(id)).isInstanceOf(InvalidInputException.class);
    }
  }

  /** The first row's sub-bands, in microvolts, once the filters have settled. */
  private static double[] bands(double rate, DoubleUnaryOperator signal) {
    float[] image = last(run(PAIR, rate, MAS, wave(rate, 10, signal))).values(MAS);
    return IntStream.range(0, 25)
        .mapToDouble(band -> 0.01 * Math.exp(128 * image[band] / 20))
        .toArray();
  }
}
