package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.Summary;
import io.ictus.ingest.read.Warnings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OddEdfTest {
  @TempDir Path folder;

  /** A record's stamp is x where it has none, and a gap is its onset and its length. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "D; 0 1.0005 2.001 3.0015 4.002 5.0025;;",
        "D; 0 0.97 1.94 2.91 3.88 4.85;;",
        "D; 0 1.004 2 2.996 4.04 4.96 6.004;;",
        "D; 0 1.004 2 13.004 14 15.004 16; 3.00+10.00;",
        "D; 0 1 2.25 3.25 4.25 5.25 6.75; 2.00+0.25 6.25+0.50;",
        "D; 0 2 4 5 8; 1.00+1.00 3.00+1.00 6.00+2.00;",
        "D; 0 1 2 3.05 4.05 5.05;; too short",
        "D; 0 1 2 x;; record 3 has no time stamp",
        "D; x 1 2 3;; record 0 has no time stamp",
        "D; 0 1 x 13 14; 3.00+10.00; record 2",
        "D; 0 1 2 9999 4 5 6;; jump",
        "D; 0 1 2 9999 9999 5 6 7;; jump",
        "D; 0 1 2 3 0 5 6 7;; jump",
        "D; 0 1 2 3 0 0 0 7 8 9;; jump",
        "D; 500 1 2 3;; jump",
        "D; 0 0 0 0;; jump",
        "D; 0 1 2 3 1 2 3 4 15 16; 8.00+10.00; jump",
        "D; 0 1 2 13 14 0 16 17; 3.00+10.00; jump",
        "D; 0 1 2 3 0 15 16 17; 5.00+10.00; jump",
        "D; 0 1 99999999999;; jump",
        "C; 0 1 2 3;;",
        "C; 0 1 102 103 104; 2.00+100.00; continuous",
        "C; 0 1 2 103 104 x; 3.00+100.00; continuous",
        "C; 0 1000 2000 3000 4000;; do not fit",
      })
  void onlyALastingRiseOfTheStampsIsAGap(String kind, String stamps, String gaps, String warning)
      throws IOException {
    Path file = stamped(kind, stamps.split(" ")).writeIn(folder);
    Summary summary = summary(file);
    assertThat(
            summary.gaps().stream()
                .map(
                    g ->
                        String.format(
                            Locale.ROOT, "%.2f+%.2f", g.onsetSeconds(), g.durationSeconds()))
                .collect(Collectors.joining(" ")))
        .isEqualTo(gaps == null ? "" : gaps);
    assertThat(summary.start()).isEqualTo("2076-11-07T13:43:04");
    assertThat(summary.warnings())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(text -> text.contains(warning));
    try (EdfSource source = EdfSource.open(file)) {
      assertThat(source.mayHaveGaps()).isEqualTo(kind.equals("D") || gaps != null);
      int samples = 0;
      for (var block = source.read(); block.isPresent(); block = source.read()) {
        samples += block.get().length();
      }
      assertThat(samples).isEqualTo(100 * stamps.split(" ").length);
    }
  }

  @Test
  void oneLostShortRecordIsAGapAndFastDriftGetsAWarning() throws IOException {
    EdfBytes edf = stamped("D", "0", "0.05", "0.15", "0.2");
    edf.recordSeconds = "0.05";
    assertThat(summary(edf.writeIn(folder)).gaps()).hasSize(1);
    String[] fast = IntStream.range(0, 70).mapToObj(i -> "" + i * 1.05).toArray(String[]::new);
    Summary summary = summary(stamped("D", fast).writeIn(folder));
    assertThat(summary.gaps()).isEmpty();
    assertThat(summary.warnings()).singleElement().asString().contains("drift");
  }

  @Test
  void anAnnotationStaysWithItsSamplesAfterTheClockIsSetBack() throws IOException {
    Path file =
        stamped("D", "0", "1", "2", "3", "1").record(0, "+2||\0+2.5|fit|\0").writeIn(folder);
    assertThat(summary(file).annotations()).containsExactly(new Annotation(5.5, null, "fit"));
  }

  @Test
  void anUnfinishedFileIsReadFromAnyRecordAndPausesLater() throws IOException {
    byte[] whole = stamped("C", "0", "1", "2", "3", "14").toBytes();
    Path path = Files.write(folder.resolve("x.edf"), Arrays.copyOf(whole, whole.length - 300));
    try (EdfFile file = EdfFile.openUnfinished(path, new Warnings())) {
      assertThat(file.block(2).onsetSeconds()).isEqualTo(2);
      Files.write(path, whole);
      assertThat(file.block(3).onsetSeconds()).isEqualTo(3);
      assertThat(file.block(4).onsetSeconds()).isEqualTo(14);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "02.03.70, 02-MAR-1970, 1970-03-02,",
    "02.03.yy, 02-Mar-2091, 2091-03-02,",
    "02.03.70, X, 2070-03-02,",
    "00.00.00, 02-MAR-2020, 2020-03-02, invalid",
    "01.01.85, 02-MAR-2020, 1985-01-01, two dates differ"
  })
  void theFourDigitYearCounts(String date, String startdate, String expected, String warning)
      throws IOException {
    byte[] bytes = put(plain().toBytes(), 168, date);
    Summary summary = summary(write(put(bytes, 88, "Startdate " + startdate + " Secret")));
    assertThat(summary.start()).isEqualTo(expected + "T13:43:04");
    assertThat(summary.warnings())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(text -> text.contains(warning) && !text.matches(".*(Secret|\\d).*"));
  }

  /** The physical maximum of the first of two signals is at byte 480. */
  @ParameterizedTest
  @CsvSource({
    "480, 1e+003,",
    "480, 1.0D+03,",
    "480, .1+004,",
    "480, '+ 1000,0',",
    "0, 0.0, version",
    "0, EDF, version",
    "0, '', version",
    "236, '', counts no records",
    "184, nonsense,"
  })
  void anOddFieldCostsAtMostAWarning(int at, String field, String warning) throws IOException {
    Summary summary = summary(write(put(plain().toBytes(), at, field)));
    assertThat(summary.durationSeconds()).isEqualTo(2);
    assertThat(summary.channels().get(0).mean()).isEqualTo(7);
    assertThat(summary.warnings())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(text -> text.contains(warning));
  }

  @ParameterizedTest
  @CsvSource({
    "464, '', physical minimum",
    "480, NaN, physical maximum",
    "480, 1e999, physical maximum",
    "480, 1e300, too large",
    "480, -1000, equals",
    "512, ?, digital maximum",
    "688, '', number of samples"
  })
  void aBadFieldCostsOnlyItsSignal(int at, String field, String fault) throws IOException {
    try (EdfFile file = EdfFile.open(write(put(plain().toBytes(), at, field)), new Warnings())) {
      assertThat(file.signals().get(0).fault()).contains(fault);
      assertThat(file.signals().get(1)).isEqualTo(new Signal("P3", 100, "uV", true));
      assertThat(file.next().orElseThrow().values()[1]).containsOnly(7f);
    }
  }

  @Test
  void aSignalWithoutSamplesHasAFaultButAFileWithoutAnyIsRefused() throws IOException {
    EdfBytes edf = new EdfBytes().signal("SpO2", "", 0, 1, 0);
    Path empty = edf.writeIn(folder);
    assertThatThrownBy(() -> summary(empty)).hasMessageContaining("no signal any samples");
    Path path = edf.signal("C3", "uV", -1000, 1000, 100).record(7, "").writeIn(folder);
    try (EdfFile file = EdfFile.open(path, new Warnings())) {
      assertThat(file.signals())
          .extracting(Signal::fault)
          .containsExactly("it has no samples", null);
      assertThat(file.next().orElseThrow().values()[1]).containsOnly(7f);
    }
  }

  @Test
  void recordsStartWhereALongerHeaderSaysIfTheFilesSizeAgrees() throws IOException {
    byte[] bytes = put(plain().toBytes(), 184, "1024");
    byte[] longer = new byte[bytes.length + 256];
    ByteBuffer.wrap(longer).put(bytes, 0, 768).put(1024, bytes, 768, bytes.length - 768);
    assertThat(summary(write(longer)).channels().get(0).mean()).isEqualTo(7);
  }

  private static EdfBytes plain() {
    return new EdfBytes()
        .signal("C3", "uV", -1000, 1000, 100)
        .signal("P3", "uV", -1000, 1000, 100)
        .record(7, "")
        .record(7, "");
  }

  private static EdfBytes stamped(String kind, String... stamps) {
    EdfBytes edf = new EdfBytes().signal("C3-P3", "uV", -1000, 1000, 100).annotations();
    edf.reserved = "EDF+" + kind;
    for (String stamp : stamps) {
      edf.record(1, stamp.equals("x") ? "" : "+" + stamp + "||\0");
    }
    return edf;
  }

  private static byte[] put(byte[] bytes, int at, String field) {
    ByteBuffer.wrap(bytes).put(at, "%-8s".formatted(field).getBytes(ISO_8859_1));
    return bytes;
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("x.edf"), bytes);
  }

  private static Summary summary(Path file) throws IOException {
    return Recordings.summarise(file, ReadOptions.NONE, share -> {});
  }
}
