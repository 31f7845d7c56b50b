package io.ictus.ingest.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Summary;
import io.ictus.signal.montage.ChannelLabel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In each table, the last column is a channel with a mean of 1. In the headings, ~ ends a line. */
class ColumnsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"ch1,ch2,ch3", "E1,E2,E3", "F3,C3,P3", "left,middle,right", ""})
  void aChannelThatStartsLateOrDriftsKeepsItsNumber(String headings) throws IOException {
    for (int start : new int[] {200, 500}) {
      assertChannels(read(headings, i -> wave(i) + "," + (i < start ? "" : wave(i)), 250.0), 3);
    }
    for (int drift : new int[] {4, 8, 40}) {
      assertChannels(read(headings, i -> wave(i) + "," + (drift * i + wave(i) / 4), 250.0), 3);
      assertChannels(read(headings, i -> (drift * i + wave(i) / 4) + "," + wave(i), 250.0), 3);
    }
  }

  @Test
  void aChannelsHeadingOutweighsItsCells() throws IOException {
    Summary counting = read("V1,V2,V3", i -> i + "," + wave(i), 250.0);
    assertChannels(counting, 3);
    assertThat(counting.warnings()).anyMatch(text -> text.contains("V1 rises"));
    Summary text = read("ch1,ch2,ch3", i -> wave(i) + ",OFF", 250.0);
    assertChannels(text, 3);
    assertThat(text.eeg()).containsExactly("ch1", "ch3");
    assertThat(text.warnings()).anyMatch(warning -> warning.contains("holds text"));
  }

  @Test
  void aColumnOfNamesIsLeftOutAndNotShown() throws IOException {
    Summary summary = read("subject,V1,V2", i -> "Jane Doe," + wave(i), 250.0);
    assertChannels(summary, 2);
    assertThat(summary.toString()).doesNotContain("Doe");
  }

  @Test
  void notesThatStartLateAreNoChannel() throws IOException {
    assertChannels(read("note,ch1,ch2", i -> (i == 500 ? "up," : ",") + wave(i), 250.0), 2);
  }

  @Test
  void jitteredStampsWithoutAHeadingAreNoChannel() throws IOException {
    assertChannels(read("", i -> (i / 250.0 + wave(i) / 4000) + "," + wave(i), null), 2);
    assertChannels(read("", i -> (4 * i + i % 3) + "," + wave(i), 250.0), 2);
  }

  @ParameterizedTest
  @CsvSource({"Epoch,250,1", "cnt,1,1", "tick,1,1", "tick,1,4"})
  void aCounterAfterTheTimeIsNoChannel(String heading, int repeats, int step) throws IOException {
    IntFunction<String> row = i -> i / 250.0 + "," + i / repeats * step % 256 + "," + wave(i);
    assertChannels(read("time," + heading + ",Channel 1,Channel 2", row, null), 2);
  }

  @Test
  void anUnknownColumnBeforeNumberedChannelsGetsAWarning() throws IOException {
    assertThat(read("trial,ch1,ch2", i -> "7," + wave(i), 250.0).warnings())
        .anyMatch(text -> text.contains("ch1 is number 2"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Patient,Doe,Jane", "Doe,Jane,1951-05-02", "Name: Doe,Jane,V", "Doe,T,02.05.1951"})
  void aTitleIsNotTakenForHeadings(String title) throws IOException {
    Summary summary = read(title, i -> wave(i) + "," + wave(i), 250.0);
    assertChannels(summary, 3);
    assertThat(summary.toString()).doesNotContain("Doe", "Jane", "1951");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Jane Doe", "1951-05-02", "02.05.1951", "2.5.51", "5/2/51", "Doe1951"})
  void aCellThatMayBePersonalIsNotQuoted(String cell) {
    assertThatThrownBy(() -> read("C3,P3", i -> i == 400 ? cell : "" + wave(i), 250.0))
        .hasMessageEndingWith("line 402: column 1 is not a number");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Ch1 (F3)|",
        "EEG (F3)|",
        "1 [F3]|",
        "Ch1 (F3) (mV)|mV",
        "EEG (F3 mV)|mV",
        "F3 (Ch1)|"
      })
  void anElectrodeInBracketsIsNoUnit(String heading, String unit) throws IOException {
    Summary summary = read(heading + ",C3", i -> "" + wave(i), 250.0);
    assertThat(ChannelLabel.parse(summary.eeg().get(0)).electrode()).isEqualTo("F3");
    assertThat(summary.channels().get(0).unit()).isEqualTo(unit == null ? "" : unit);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "# Sampling rate: 1,000 Hz|1000|",
        "# Sampling rate: 1.024 Hz|1024|",
        "# Sampling rate: 2 048.0 Hz|2048|",
        "# Sampling rate: 250,000 Hz|250|",
        "# Sampling rate: 1.024 kHz|1024|",
        "# notch 50 Hz, accel sample rate: 25~# sample rate: 250|250|",
        "# sample rate: 25 Hz (gyro)~# fs=250|250|",
        "# sample rate: 25~# EEG sample rate: 250|250|",
        "% fs=250~% Units: mV|250|mV",
        "fs=250~ECG unit: mV~Values in µV|250|µV"
      })
  void thePreambleGivesTheRateAndUnitOfTheEeg(String preamble, double hz, String unit)
      throws IOException {
    Summary summary = read(preamble + "~F3,C3,P3", i -> wave(i) + "," + wave(i), null);
    assertThat(summary.channels().get(0).rateHz()).isEqualTo(hz);
    assertThat(summary.channels().get(0).unit()).isEqualTo(unit == null ? "" : unit);
  }

  @Test
  void twoStatedRatesGetAWarning() throws IOException {
    assertThat(read("# fs=250~# fs=500~C3,P3", i -> "" + wave(i), null).warnings())
        .anyMatch(text -> text.contains("more than one rate"));
  }

  private static void assertChannels(Summary summary, int count) {
    assertThat(summary.channels()).hasSize(count);
    assertThat(summary.channels().get(count - 1).mean()).isEqualTo(1);
  }

  private static double wave(int row) {
    return row % 2 == 0 ? 11.5 : -9.5;
  }

  private Summary read(String headings, IntFunction<String> firstCells, Double rateHz)
      throws IOException {
    String text =
        IntStream.range(0, 800)
            .mapToObj(i -> firstCells.apply(i) + "," + wave(i) + "\n")
            .collect(Collectors.joining("", headings.replace('~', '\n') + "\n", ""));
    return Recordings.summarise(
        Files.writeString(folder.resolve("x.csv"), text),
        new ReadOptions(rateHz, null, ChannelMap.NONE, null),
        done -> {});
  }
}
