package io.ictus.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.signal.SyntheticSignals.Shown;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.frame.RhythmSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SignalPathTest {
  private static final List<String> LABELS = List.of("F7", "T3", "T5", "Cz", "Pz");
  private static final List<FrameSpec> SPECS =
      List.of(
          new MasSpec(3),
          new MrpSpec(4, 64),
          new RhythmSpec(3),
          FrameSpec.parse("wave-512"),
          FrameSpec.parse("portrait-347-16@T3-T5"));

  @Property(tries = 40, seed = "1")
  void blockSizesDuplicatesAndRestartsChangeNothing(
      @ForAll long seed,
      @ForAll @DoubleRange(min = 50, max = 1000) double rate,
      @ForAll boolean withGap) {
    Random random = new Random(seed);
    Samples all = noise(random, rate, 26);
    List<Samples> stretches =
        withGap
            ? List.of(
                all.slice(0, all.end() / 2),
                all.slice(all.end() / 2 + 1 + random.nextInt(40), all.end()))
            : List.of(all);
    SignalFormat format = new SignalFormat(LABELS, rate);

    List<Shown> actual = new ArrayList<>();
    SignalPath path = new SignalPath(format, SPECS);
    for (Samples stretch : stretches) {
      for (long from = stretch.first(); from < stretch.end(); ) {
        long to = Math.min(stretch.end(), from + 1 + random.nextInt((int) (1.5 * rate)));
        path.accept(
            stretch.slice(Math.max(stretch.first(), from - random.nextInt(3) * 20L), to),
            window -> actual.add(Shown.of(window)));
        from = to;
        if (random.nextInt(4) == 0) {
          ByteBuffer snapshot = ByteBuffer.wrap(path.snapshot());
          List<Shown> kept =
              actual.subList(Math.max(0, actual.size() - path.memorySeconds()), actual.size());
          path = new SignalPath(format, SPECS);
          path.restore(
              snapshot,
              second ->
                  kept.stream()
                      .map(Shown::epoch)
                      .filter(epoch -> epoch.second() == second)
                      .map(epoch -> Epoch.fromBytes(epoch.toBytes()))
                      .findAny());
        }
      }
    }
    assertThat(actual).hasSizeGreaterThan(22);
    assertThat(content(actual)).isEqualTo(content(windows(rate, stretches)));
  }

  @Property(tries = 20, seed = "2")
  void noWindowDependsOnLaterSamples(
      @ForAll long seed,
      @ForAll @DoubleRange(min = 50, max = 1000) double rate,
      @ForAll @IntRange(min = 1, max = 7) int seconds) {
    Samples all = noise(new Random(seed), rate, 8);
    List<Shown> cut = windows(rate, List.of(all.slice(0, (long) Math.ceil(seconds * rate))));
    assertThat(content(cut)).isEqualTo(content(windows(rate, List.of(all)).subList(0, seconds)));
  }

  @Test
  void secondsThatAGapTouchesHaveNoWindowAndNothingCrossesIt() {
    Samples all = noise(new Random(3), 256, 10);
    Samples late = all.slice(5 * 256 + 10, all.end());
    List<Shown> shown = windows(256, List.of(all.slice(0, 3 * 256 + 100), late));
    assertThat(shown).extracting(Shown::endSecond).containsExactly(1L, 2L, 3L, 7L, 8L, 9L, 10L);
    assertThat(content(shown.subList(3, 7))).isEqualTo(content(windows(256, List.of(late))));
  }

  @Test
  void unusableInputIsRefusedWithItsCause() {
    assertThatThrownBy(() -> new SignalPath(new SignalFormat(List.of("A1", "A2"), 256), SPECS))
        .hasMessageContaining("10-20")
        .hasMessageContaining("[A1, A2]");
    assertThatThrownBy(() -> windows(256, List.of(new Samples(0, new float[2][9]))))
        .hasMessage("2 channels in a session of 5");
    assertThatThrownBy(() -> new Samples(0, new float[][] {{1, Float.NaN}}))
        .hasMessageContaining("NaN");
    assertThatThrownBy(() -> new Samples(-1, new float[1][1])).hasMessageContaining("index");
    assertThatThrownBy(() -> new SignalFormat(LABELS, Double.NaN)).hasMessageContaining("rate");
    assertThatThrownBy(() -> new SignalFormat(Collections.nCopies(513, "x"), 256))
        .hasMessageContaining("512");
    assertThatThrownBy(() -> new SignalFormat(Collections.nCopies(64, "x"), 30_000))
        .hasMessageContaining("samples a second");
  }

  /** So loud that some seconds count as noisy and some do not. */
  private static Samples noise(Random random, double rate, int seconds) {
    return new Samples(
        0,
        LABELS.stream()
            .map(
                label ->
                    SyntheticSignals.wave(rate, seconds, t -> 900 + 130 * random.nextGaussian()))
            .toArray(float[][]::new));
  }

  private static List<Shown> windows(double rate, List<Samples> blocks) {
    List<Shown> shown = new ArrayList<>();
    SignalPath path = new SignalPath(new SignalFormat(LABELS, rate), SPECS);
    blocks.forEach(block -> path.accept(block, window -> shown.add(Shown.of(window))));
    return shown;
  }

  private static List<?> content(List<Shown> shown) {
    return shown.stream()
        .map(
            window ->
                List.of(
                    ByteBuffer.wrap(window.epoch().toBytes()), window.images(), window.faults()))
        .toList();
  }
}
