package io.ictus.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ictus.signal.SyntheticSignals.Shown;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.montage.Montage;
import io.ictus.signal.picture.HilbertAndRecurrence;
import io.ictus.signal.picture.PhasePortrait;
import io.ictus.signal.picture.Picture;
import io.ictus.signal.picture.RecurrencePlot;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ChannelFramesTest {
  private static final List<String> IDS =
      List.of("wave-178", "recurrence-500-96", "portrait-510-63", "hilbert-512-64");

  @Test
  void idsReadBack() {
    for (String id : IDS) {
      assertThat(FrameSpec.parse(id).id()).isEqualTo(id);
      assertThat(FrameSpec.parse(id + "@EEG a@b/c")).isEqualTo(FrameSpec.parse(id).on("EEG a@b/c"));
    }
    for (String id :
        List.of(
            "wave-178-9",
            "portrait-510",
            "wave-3",
            "hilbert-64-128",
            "portrait-510-2000",
            "wave-178@",
            "mas-3s@C3")) {
      assertThatThrownBy(() -> FrameSpec.parse(id))
          .as(id)
          .isInstanceOf(InvalidInputException.class);
    }
  }

  @Test
  void eachDerivationHasAPictureOnceItsWindowIsFullUnlessItIsFlat() {
    ChannelSpec spec = (ChannelSpec) FrameSpec.parse("portrait-510-63");
    float[] rhythm = SyntheticSignals.wave(256, 4, SyntheticSignals.sine(5, 50));
    List<Shown> shown =
        SyntheticSignals.run(
            List.of("F7-T3", "T3-T5", "C3-P3"), 256, spec, rhythm, rhythm, new float[1024]);
    assertThat(shown).allMatch(window -> spec.isWholeIn(window.images()));
    assertThat(shown)
        .extracting(window -> spec.picturesIn(window.images()).keySet())
        .containsExactly(Set.of(), Set.of(), Set.of("F7-T7", "T7-P7"), Set.of("F7-T7", "T7-P7"));
  }

  @Test
  void aChosenDerivationMayHaveItsOldNameAndAMissingOneSpoilsNoOtherFrame() {
    ChannelSpec chosen = (ChannelSpec) FrameSpec.parse("wave-178@t3-t5");
    float[] rhythm = SyntheticSignals.wave(256, 3, SyntheticSignals.sine(5, 50));
    assertThat(
            chosen.picturesIn(
                SyntheticSignals.last(
                        SyntheticSignals.run(
                            List.of("F7-T7", "T7-P7"), 256, chosen, rhythm, rhythm))
                    .images()))
        .containsOnlyKeys("T7-P7");
    assertThat(
            SyntheticSignals.last(SyntheticSignals.run(List.of("C3-P3"), 256, chosen, rhythm))
                .images())
        .isEmpty();
    assertThatThrownBy(() -> chosen.check(Montage.resolve(List.of("C3", "P3"))))
        .hasMessageContaining("t3-t5")
        .hasMessageContaining("[C3-P3]");
  }

  @Test
  void framesThatKafkaWouldRefuseAreRefusedAtOnce() {
    SignalFormat format = new SignalFormat(Montage.PAIRS, 256);
    FrameSpec large = FrameSpec.parse("portrait-510-227");
    assertThatThrownBy(() -> new SignalPath(format, List.of(large)))
        .hasMessageContaining("--channel");
    assertThat(new SignalPath(format, List.of(large.on("C3-P3"))).memorySeconds()).isEqualTo(3);
  }

  @Test
  void aWaveformIsTheSignalAtBonnsRate() {
    FrameSpec spec = FrameSpec.parse("wave-512");
    Shown last =
        SyntheticSignals.last(
            SyntheticSignals.run(
                List.of("x"),
                500,
                spec,
                SyntheticSignals.wave(500, 8, SyntheticSignals.sine(10, 64))));
    float[] values = spec.unpackAll(spec.imagesIn(last.images()));
    assertThat(IntStream.range(1, 512).filter(i -> (values[i - 1] < 0) != (values[i] < 0)).count())
        .as("crossings of 10 Hz in 2.95 s")
        .isBetween(58L, 59L);
    assertThat(IntStream.range(0, 512).mapToDouble(i -> Math.sinh(values[i])).max().orElseThrow())
        .isCloseTo(1, within(0.03));
  }

  @Test
  void aSineWithAQuarterPeriodsDelayIsACircle() {
    float[] ink = values(new PhasePortrait(510, 63), i -> 100 * Math.sin(2 * Math.PI * i / 24));
    int[] inked = IntStream.range(0, 63 * 63).filter(i -> ink[i] > 0.2).toArray();
    assertThat(inked).hasSizeGreaterThan(190);
    assertThat(
            Arrays.stream(inked)
                .mapToDouble(i -> Math.hypot(i % 63 - 31, Math.floorDiv(i, 63) - 31)))
        .allMatch(radius -> radius > 29 && radius < 33);
  }

  @Test
  void twoTonesAreTwoLinesOfTheHilbertSpectrum() {
    float[] spectrum =
        values(
            new HilbertAndRecurrence(512, 64),
            i -> 30 * Math.sin(2 * Math.PI * 0.13 * i) + 50 * Math.sin(2 * Math.PI * 0.021 * i));
    for (int column = 16; column < 48; column++) {
      int at = column;
      assertThat(IntStream.range(0, 64).filter(row -> spectrum[row * 64 + at] > 1))
          .as("rows 31 and 50 hold those frequencies")
          .anyMatch(row -> Math.abs(row - 31) <= 1)
          .anyMatch(row -> Math.abs(row - 50) <= 1)
          .allMatch(row -> Math.abs(row - 31) <= 1 || Math.abs(row - 50) <= 1);
    }
  }

  @Test
  void aRecurrencePlotKeepsAmplitudeAndHgSanetsImagesDoNot() {
    double[] noise = new Random(1).doubles(512, -50, 50).toArray();
    Picture plot = new RecurrencePlot(500, 96);
    assertThat(values(plot, i -> 4 * noise[i])[90] - values(plot, i -> noise[i])[90])
        .isCloseTo((float) (36 * Math.log(4) / 128), within(0.02f));
    Picture both = new HilbertAndRecurrence(512, 64);
    assertThat(values(both, i -> 4 * noise[i])).isEqualTo(values(both, i -> noise[i]));
  }

  @Property(tries = 40, seed = "1")
  void anySamplesGiveAWholePicture(
      @ForAll long seed,
      @ForAll @IntRange(min = -40, max = 12) int magnitude,
      @ForAll @IntRange(min = 1, max = 600) int hold) {
    double[] levels = new Random(seed).doubles(512, -1, 1).toArray();
    for (String id : IDS) {
      Picture picture = Picture.parse(id).orElseThrow();
      float[] values = values(picture, i -> levels[i / hold] * Math.pow(10, magnitude));
      assertThat(IntStream.range(0, values.length)).allMatch(i -> Math.abs(values[i]) <= 16);
    }
  }

  private static float[] values(Picture picture, IntToDoubleFunction signal) {
    float[] samples = new float[picture.samples()];
    IntStream.range(0, samples.length).forEach(i -> samples[i] = (float) signal.applyAsDouble(i));
    byte[] packed = picture.draw(samples);
    assertThat(packed).hasSize(picture.packedSize());
    return new ChannelSpec(picture, null).unpackAll(List.of(ByteBuffer.wrap(packed)));
  }
}
