package io.ictus.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ictus.signal.SyntheticSignals.Shown;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.signal.frame.RhythmSpec;
import io.ictus.signal.montage.Derivation;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ProfileFramesTest {
  private static final ProfileSpec SPEC = new ProfileSpec(16);
  private static final List<String> HEADBAND = List.of("Fp1-F7", "F7-O1", "EEG Fpz-Cz");
  private static final List<FrameSpec> STANDARD =
      List.of(new MasSpec(3), new MrpSpec(4, 64), new RhythmSpec(3));

  private static final int LEVEL = 1;
  private static final int SHAPE = 2;
  private static final int RISE = 22;
  private static final int PEAK_FREQUENCY = 62;

  @Property(tries = 15, seed = "1")
  void onlyTheLevelDependsOnGainAndNothingOnPolarity(
      @ForAll long seed, @ForAll @DoubleRange(min = 0.1, max = 10) double gain) {
    float[] eeg = noise(seed, 256, 40, 1).microvolts()[0];
    float[] scaled = eeg.clone();
    IntStream.range(0, eeg.length).forEach(i -> scaled[i] *= (float) -gain);
    float[] plain =
        SyntheticSignals.last(SyntheticSignals.run(List.of("C3-M2"), 256, SPEC, eeg)).values(SPEC);
    float[] other =
        SyntheticSignals.last(SyntheticSignals.run(List.of("C3-M2"), 256, SPEC, scaled))
            .values(SPEC);
    for (int i = 0; i < SPEC.seconds() * ProfileSpec.MEASURES; i++) {
      double shift = i % ProfileSpec.MEASURES == LEVEL ? Math.log(gain) : 0;
      assertThat((double) other[i])
          .as("value %s", i)
          .isCloseTo(plain[i] + shift, within(1.01 / 32));
    }
  }

  @Test
  void aToneShowsInItsBandAndAsARiseUntilItHasFilledTheBaseline() {
    Random random = new Random(1);
    DoubleUnaryOperator tone = SyntheticSignals.sine(5.25, 200);
    float[] eeg =
        SyntheticSignals.wave(
            256, 90, t -> 10 * random.nextGaussian() + (t < 40 ? 0 : tone.applyAsDouble(t)));
    List<Shown> shown = SyntheticSignals.run(List.of("C3-M2"), 256, SPEC, eeg);
    float[] early = newest(shown.get(43));
    float[] late = newest(shown.get(89));
    for (float[] measures : List.of(early, late)) {
      // The ninth band runs from 5 to 6 Hz.
      assertThat(IntStream.range(SHAPE, RISE).mapToObj(m -> measures[m]))
          .allMatch(band -> band <= measures[SHAPE + 8]);
      assertThat(4 * Math.exp(measures[PEAK_FREQUENCY] / 1.5)).isCloseTo(5.25, within(0.15));
    }
    assertThat(early[RISE + 1]).isGreaterThan(3);
    assertThat(late[RISE + 1]).isCloseTo(0, within(0.1f));
  }

  @Property(tries = 12, seed = "2")
  void aRestartAfterTheBaselineIsFullChangesNothing(
      @ForAll long seed,
      @ForAll @DoubleRange(min = 90, max = 500) double rate,
      @ForAll @IntRange(min = 30, max = 70) int stopSecond) {
    Samples all = noise(seed, rate, 90, 3);
    SignalFormat format = new SignalFormat(HEADBAND, rate);
    List<Shown> unbroken = new ArrayList<>();
    new SignalPath(format, List.of(SPEC)).accept(all, window -> unbroken.add(Shown.of(window)));
    List<Shown> resumed =
        resumed(format, all, (long) ((stopSecond + 0.4) * rate), List.of(SPEC), List.of(SPEC));
    assertThat(resumed.stream().map(Shown::images))
        .containsExactlyElementsOf(unbroken.stream().map(Shown::images).toList());
  }

  @Test
  void derivationsKeepTheirNamesAndAFlatOneIsNotAmongThem() {
    float[][] channels = noise(3, 256, 5, 3).microvolts();
    Arrays.fill(channels[1], 7);
    Map<String, ByteBuffer> images =
        SyntheticSignals.last(SyntheticSignals.run(HEADBAND, 256, SPEC, channels)).images();
    assertThat(SPEC.isWholeIn(images)).isTrue();
    assertThat(SPEC.derivationsIn(images))
        .containsExactly(Map.entry("FP1-F7", 0), Map.entry("EEG Fpz-Cz", 2));
  }

  @Test
  void theOtherFramesAreTheSameBesideAProfile() {
    Samples all = noise(4, 256, 8, 3);
    SignalFormat format = new SignalFormat(HEADBAND, 256);
    List<FrameSpec> both = new ArrayList<>(STANDARD);
    both.add(SPEC);
    assertThat(SyntheticSignals.last(resumed(format, all, 900, both, both)).images())
        .containsAllEntriesOf(
            SyntheticSignals.last(resumed(format, all, 900, STANDARD, STANDARD)).images());
  }

  @Test
  void aSessionKeepsItsDerivationsWhenItsModelChanges() {
    Samples all = noise(5, 256, 30, 3);
    SignalFormat format = new SignalFormat(HEADBAND, 256);
    Shown upgraded = SyntheticSignals.last(resumed(format, all, 2600, STANDARD, List.of(SPEC)));
    assertThat(SPEC.derivationsIn(upgraded.images())).containsOnlyKeys("FP1-F7");
    assertThat(SyntheticSignals.last(resumed(format, all, 2600, List.of(SPEC), STANDARD)).images())
        .isEqualTo(SyntheticSignals.last(resumed(format, all, 2600, STANDARD, STANDARD)).images());
  }

  @Test
  void aSourceWithoutAPairGetsNoImageOfPairsAndOneWithoutAScalpChannelIsRefused() {
    List<FrameSpec> specs = List.of(new MasSpec(3), SPEC);
    SignalPath path = new SignalPath(new SignalFormat(List.of("Fpz-Cz"), 100), specs);
    List<Shown> shown = new ArrayList<>();
    path.accept(noise(6, 100, 2, 1), window -> shown.add(Shown.of(window)));
    assertThat(path.montage().derivations()).extracting(Derivation::name).containsExactly("Fpz-Cz");
    assertThat(shown.get(0).images()).containsOnlyKeys(SPEC.id());
    assertThatThrownBy(() -> new SignalPath(new SignalFormat(List.of("grid 1"), 100), specs))
        .hasMessageContaining("nor another scalp derivation, among [grid 1]");
  }

  @Property(tries = 300, seed = "3")
  void aDamagedImageIsNotWholeOrElseCanBeRead(@ForAll long seed) {
    Random random = new Random(seed);
    ProfileSpec spec = new ProfileSpec(1);
    ByteBuffer whole =
        SyntheticSignals.run(HEADBAND, 256, spec, noise(7, 256, 1, 3).microvolts())
            .get(0)
            .images()
            .get(spec.id());
    assertThat(spec.isWholeIn(Map.of(spec.id(), whole.slice(0, random.nextInt(whole.remaining())))))
        .isFalse();
    whole.put(
        random.nextBoolean() ? 0 : whole.remaining() - 1 - random.nextInt(35),
        (byte) random.nextInt());
    Map<String, ByteBuffer> images = Map.of(spec.id(), whole);
    if (spec.isWholeIn(images)) {
      assertThat(spec.unpackAll(List.of(whole))).hasSize(spec.size());
      assertThat(spec.derivationsIn(images)).hasSizeLessThanOrEqualTo(3);
    }
  }

  /** Stops one path at a sample, and lets another go on from its snapshot and its epochs. */
  private static List<Shown> resumed(
      SignalFormat format, Samples all, long stop, List<FrameSpec> before, List<FrameSpec> after) {
    List<Shown> shown = new ArrayList<>();
    SignalPath first = new SignalPath(format, before);
    first.accept(all.slice(0, stop), window -> shown.add(Shown.of(window)));
    List<Shown> kept =
        List.copyOf(shown.subList(Math.max(0, shown.size() - first.memorySeconds()), shown.size()));
    SignalPath second = new SignalPath(format, after);
    second.restore(
        ByteBuffer.wrap(first.snapshot()),
        wanted ->
            kept.stream().map(Shown::epoch).filter(epoch -> epoch.second() == wanted).findAny());
    second.accept(all.slice(stop, all.end()), window -> shown.add(Shown.of(window)));
    return shown;
  }

  private static float[] newest(Shown shown) {
    int end = SPEC.seconds() * ProfileSpec.MEASURES;
    return Arrays.copyOfRange(shown.values(SPEC), end - ProfileSpec.MEASURES, end);
  }

  private static Samples noise(long seed, double rate, int seconds, int channels) {
    Random random = new Random(seed);
    return new Samples(
        0,
        IntStream.range(0, channels)
            .mapToObj(
                c ->
                    SyntheticSignals.wave(
                        rate, seconds, t -> (40 + 20 * Math.sin(t)) * random.nextGaussian()))
            .toArray(float[][]::new));
  }
}
