package io.ictus.ingest.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.signal.display.OtherSamples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OtherChannelsTest {
  private final List<OtherSamples> blocks = new ArrayList<>();

  @Test
  void allThatIsNotEegIsShownInItsOwnUnitUnlessItIsEmptyFaultyOrMappedAway() throws IOException {
    List<Signal> signals =
        List.of(
            new Signal("C3", 4, "uV", true),
            new Signal("P3", 4, "uV", true),
            new Signal("O1", 2, "uV", true),
            new Signal("SaO2", 1, "uV", true),
            new Signal("Belt", 1, "ohm", true),
            new Signal("--1", 4, "uV", true),
            new Signal("Microphone", 1, "", false),
            new Signal("EMG", 4, "uV", true, null, "its range is empty"),
            new Signal("EKG", 2, "mV", true));
    OtherChannels others =
        of(signals, new ReadOptions(null, null, ChannelMap.of("Microphone=-"), null));
    float[][] values = new float[signals.size()][100];
    Stream.of(values).forEach(row -> Arrays.fill(row, 2));
    others.accept(0, 64, values);
    assertThat(
            blocks.stream()
                .flatMap(
                    block ->
                        IntStream.range(0, block.channels().size())
                            .mapToObj(
                                c ->
                                    block.channels().get(c).label()
                                        + " "
                                        + block.values()[c][0]
                                        + block.channels().get(c).unit())))
        .containsExactly("EKG 2000.0µV", "O1 2.0µV", "SaO2 2.0", "Belt 2.0ohm");
  }

  @Test
  void secondsComeInOrderHoweverTheSourceCutsRepeatsOrSkipsItsSamples() {
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      double rateHz = seed % 2 == 0 ? 250 : 173.61;
      blocks.clear();
      OtherChannels others =
          new Selection(
                  List.of(
                      new Signal("C3", rateHz, "uV", true), new Signal("ECG", rateHz, "uV", true)),
                  ReadOptions.NONE,
                  new Warnings())
              .others(blocks::add);
      Set<Long> sent = new TreeSet<>();
      for (long next = 0; next < 3000; ) {
        long first = Math.max(0, next + (random.nextInt(4) == 0 ? random.nextInt(600) : 0));
        float[] ecg = new float[1 + random.nextInt(random.nextBoolean() ? 20 : 900)];
        for (int i = 0; i < ecg.length; i++) {
          ecg[i] = (float) (first + i);
          sent.add(first + i);
        }
        for (int times = 1 + random.nextInt(2); times > 0; times--) {
          others.accept(first, ecg.length, new float[][] {ecg, ecg});
        }
        next = first + ecg.length;
      }
      others.flush();
      List<Long> shown = new ArrayList<>();
      for (OtherSamples block : blocks) {
        for (int i = 0; i < block.values()[0].length; i++) {
          if (block.values()[0][i] == (float) (block.first() + i)) {
            shown.add(block.first() + i);
          }
        }
      }
      assertThat(shown).isEqualTo(List.copyOf(sent));
    }
  }

  @Test
  void aCorrectionOfTheEegsUnitSparesASignalThatStatesAnother() {
    List<Signal> signals =
        List.of(
            new Signal("C3", 1, "V", true),
            new Signal("ECG", 1, "mV", true),
            new Signal("EOG", 1, "V", true),
            new Signal("EMG", 1, "", true));
    float[][] values = new float[signals.size()][16];
    Stream.of(values).forEach(row -> Arrays.fill(row, 2));
    of(signals, new ReadOptions(null, "uV", ChannelMap.NONE, null)).accept(0, 16, values);
    assertThat(Stream.of(blocks.get(0).values()).map(row -> row[0])).containsExactly(2000f, 2f, 2f);
  }

  @Test
  void ofTooManyChannelsTheEcgIsKept() {
    List<Signal> signals = new ArrayList<>(List.of(new Signal("C3", 1, "uV", true)));
    IntStream.range(0, 40).forEach(n -> signals.add(new Signal("DC" + n, 1, "mV", true)));
    signals.add(new Signal("ECG", 1, "mV", true));
    of(signals, ReadOptions.NONE).accept(0, 16, new float[signals.size()][16]);
    assertThat(blocks.get(0).channels())
        .hasSize(32)
        .startsWith(new OtherSamples.Channel("ECG", "µV"));
  }

  /** Rates are given in multiples of 16 Hz, the lowest that EEG may have. */
  private OtherChannels of(List<Signal> signals, ReadOptions options) {
    return new Selection(
            signals.stream()
                .map(
                    one ->
                        new Signal(
                            one.label(),
                            16 * one.rateHz(),
                            one.unit(),
                            one.mayBeEeg(),
                            null,
                            one.fault()))
                .toList(),
            options,
            new Warnings())
        .others(blocks::add);
  }
}
