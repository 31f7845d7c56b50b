package io.ictus.ingest.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each table has 4 s at 100 Hz of two channels, of which the first has a mean of 1. */
class OddTablesTest {
  private static final int ROWS = 400;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "Time|MM/dd/yyyy HH:mm:ss.SSS",
        "Time|dd/MM/yyyy HH:mm:ss.SSS",
        "Time|M/d/yy h:mm:ss.SSS a",
        "Zeit|\"dd.MM.yyyy HH:mm:ss,SSS\"",
        "when|dd-MMM-yyyy HH:mm:ss.SSSSSS",
        "Date/Time|\"EEE, MMM d, yyyy HH:mm:ss.SSS z\"",
        "timestamp|yyyy/MM/dd HH:mm:ss:SSS",
        "timestamp|yyyyMMdd HH:mm:ss.SSS",
        "timestamp|yyyy-MM-dd'T'HH:mm:ss.SSSxxx'['VV']'",
        "timestamp|yyyy-MM-dd HH:mm:ss.SSS xx",
        "'Time and date'|'['HH:mm:ss.SSS dd/MM/yyyy']'",
        "Date,Time|dd/MM/yyyy,HH:mm:ss.SSS",
        "Time,Day|HH:mm:ss.SSS,yyyy-MM-dd",
        "time (hh:mm:ss)|HH:mm:ss.SSS",
        "time|mm:ss.SS"
      })
  void clockTimesRunOnThroughMidnight(String heading, String pattern) throws IOException {
    for (String day : new String[] {"2021-02-01", "2021-12-31"}) {
      IntFunction<String> times = clock(day + "T23:59:58", pattern);
      assertPlain(read(table(heading, times), null), null);
      assertPlain(read(table(heading, times).replaceFirst(".*\n", ""), null), "microvolts");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2021-03-28T01:59:58, yyyy-MM-dd'T'HH:mm:ss.SSSxxx,",
    "2021-10-31T02:59:58, yyyy-MM-dd'T'HH:mm:ss.SSSxx,",
    "2021-03-28T01:59:58, dd.MM.yyyy HH:mm:ss.SSS, summer time",
    "2021-10-31T02:59:58, dd.MM.yyyy HH:mm:ss.SSS, summer time",
    "2021-03-28T01:59:58, HH:mm:ss.SSS, summer time"
  })
  void aChangeToOrFromSummerTimeIsNoGap(String start, String pattern, String warning)
      throws IOException {
    assertPlain(read(table("time", clock(start, pattern)), null), warning);
  }

  @Test
  void anHoursPauseByDayAndADaysPauseKeepTheirLength() throws IOException {
    IntFunction<String> times = clock("2021-03-28T11:59:58", "dd/MM/yyyy HH:mm:ss.SSS");
    for (int seconds : new int[] {3600, 86_400}) {
      assertThat(
              read(table("time", i -> times.apply(i < 200 ? i : i + 100 * seconds)), null).gaps())
          .containsExactly(new Summary.Gap(2, seconds));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 days 00:00:%06.3f",
        "\"1 day, 0:00:%06.3f\"",
        "2.03:00:%06.3f",
        "25:00:%06.3f",
        "PT%.2fS",
        "%.2f sec"
      })
  void elapsedTimesGiveTheRate(String format) throws IOException {
    assertPlain(
        read(table("time", i -> String.format(Locale.ROOT, format, i / 100.0)), null), null);
  }

  @ParameterizedTest
  @CsvSource({
    "time (min),60,0",
    "Time [h],3600,0",
    "time_days,86400,44329",
    "Time in milliseconds,1e-3,0",
    "t/µs,1e-6,0",
    "TimeMs,1e-3,0",
    "elapsed_ns,1e-9,0",
    "Minutes,60,0",
    "Elapsed Time,1,0",
    "Time:100Hz,1,0",
    "unix_ts,1e-3,1.7e12",
    "timestamp,1e-6,1.7e15",
    "timestamp,1e-9,1.7e18"
  })
  void theUnitOfTimeComesFromTheHeadingOrTheSize(String heading, double seconds, double first)
      throws IOException {
    String table = table(heading, i -> "" + (first + i / 100.0 / seconds));
    assertPlain(read(table, null), null);
    assertPlain(read(table, 100.0), null);
  }

  @Test
  void anImplausibleOrContradictedRateIsNeverSilent() throws IOException {
    String minutes = table("time", i -> "" + i / 6000.0);
    assertThatThrownBy(() -> read(minutes, null)).hasMessageContaining("time (min)");
    assertPlain(read(minutes, 100.0), null);
    assertThat(read(table("time", i -> "" + i / 20_000.0), null).warnings())
        .anyMatch(text -> text.contains("20000 Hz, which is unusual"));
    Summary paused = read(table("time", i -> "" + (i / 200.0 + (i < 200 ? 0 : 30))), 100.0);
    assertThat(paused.warnings()).singleElement().asString().contains("200 Hz", "100 Hz");
    assertThat(paused.gaps()).containsExactly(new Summary.Gap(2, 30));
  }

  @Test
  void burstsShortLossesAndBadStampsCostAtMostAWarning() throws IOException {
    assertPlain(
        read(table("time", i -> "" + (Math.floorDiv(i, 40) * 0.4 + i % 40 * 1e-5)), null), null);
    assertPlain(read(table("time", i -> "" + (i + i / 50 * 4) / 100.0), null), "28 or more");
    assertPlain(read(table("time", i -> i == 70 ? "#VALUE!" : "" + i / 100.0), null), "line 72");
    assertPlain(read(table("time", i -> i == 70 ? "0" : "" + (900 + i / 100.0)), null), "jump");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# time,C3 (uV),P3 (uV)",
        "# A remark, on three, things\n% time C3 (uV) P3 (uV)\n# more",
        "time,C3_uV,P3 in µV",
        "time,C3 (uV),P3 (uV)\n-----",
        "'Elapsed time','C3','P3'\n'seconds','uV','uV'",
        ",C3 (uV),P3 (uV)",
        "time,C3 （uV）,P3 （uV）",
        "\"time\n(s)\",\"C3\n(uV)\",\"P3\n(uV)\""
      })
  void headingsAreFoundInAnyOfTheirForms(String headings) throws IOException {
    Summary summary = read(table("", i -> "" + i / 100.0).replaceFirst(".*", headings), null);
    assertPlain(summary, null);
    assertThat(summary.eeg()).containsExactly("C3", "P3");
  }

  @Test
  void aQuotedCellMayHoldLineBreaksButAStrayQuoteSwallowsNoRow() throws IOException {
    String table =
        table("marker,time", i -> (i == 50 ? "\"turns\r\n\n# over, twice\"," : ",") + i / 100.0);
    Summary summary = read(table, null);
    assertPlain(summary, null);
    assertThat(summary.annotations())
        .containsExactly(new Annotation(0.5, null, "turns  # over, twice"));
    String stray =
        table("time", i -> "" + i / 100.0)
            .replaceFirst("\n", ",marker\n")
            .replaceAll("(?m)^0\\.[57],.*", "$0,\"odd");
    assertPlain(read(stray, null), null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"4,1,-", "4,1,2e", "4,1,2.5E-\n", "4,1,", "4,-", "4,1,2\0\0\0"})
  void aLastLineThatIsCutOffIsLeftOut(String last) throws IOException {
    assertPlain(read(table("time", i -> "" + i / 100.0) + last, null), "cut off");
  }

  @Test
  void museMonitorsEventRowsAreNoSamples() throws IOException {
    IntFunction<String> times = clock("2021-05-13T10:00:00", "yyyy-MM-dd HH:mm:ss.SSS");
    String event = ",,,,,,,/muse/elements/blink\n";
    Summary summary =
        read(
            "TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,HeadBandOn,Elements\n"
                + rows(
                    i ->
                        (i % 350 == 0 ? times.apply(i) + event : "")
                            + (times.apply(i)
                                + ",-Infinity,"
                                + values(i)
                                + ","
                                + values(i)
                                + ",1")),
            null);
    assertThat(summary.eeg()).hasSize(4);
    assertThat(summary.durationSeconds()).isEqualTo(4);
    assertThat(summary.gaps()).isEmpty();
    assertThat(summary.warnings()).isEmpty();
    assertThat(summary.annotations())
        .extracting(Annotation::onsetSeconds)
        .containsExactly(0.0, 3.5);
  }

  @ParameterizedTest
  @CsvSource({
    "256,1,1",
    "256,2,1",
    "16,1,1",
    "100000,1,1",
    "256,1,12",
    "256,4,1",
    "1000,10,1",
    "256,8,3"
  })
  void aCounterWithoutAHeadingIsNoChannel(int range, int step, int repeats) throws IOException {
    IntFunction<String> count = i -> "" + i / repeats * step % range;
    assertPlain(read(rows(i -> count.apply(i) + "," + values(i)), 100.0), "column 1", "microvolts");
    assertPlain(
        read(rows(i -> (1.7e9 + i / 100.0) + "," + values(i) + "," + count.apply(i)), null),
        "column 4",
        "microvolts");
  }

  @Test
  void timesWithoutSecondsGiveTheRateAndNoGap() throws IOException {
    Summary summary =
        read(
            IntStream.range(0, 10_000)
                .mapToObj(i -> "5/13/2021 10:0" + (i + 700) / 3000 + "," + values(i) + "\n")
                .collect(Collectors.joining("", "time,C3 (uV),P3 (uV)\n", "")),
            null);
    assertThat(summary.durationSeconds()).isEqualTo(200);
    assertThat(summary.gaps()).isEmpty();
    assertThat(summary.warnings()).singleElement().asString().contains("coarse");
  }

  @Test
  void totalsAndSparseLastColumnsAreLeftOut() throws IOException {
    String table = table("time", i -> "" + i / 100.0);
    assertPlain(read(table + "Total,400,3000\n", null), "totals");
    String sparse = table.replaceFirst("\n", ",battery\n").replaceAll("(?m)^\\d\\.0,.*", "$0,88");
    assertPlain(read(sparse, null), "battery");
  }

  @Test
  void aSpreadsheetsDatesAndAChangeOfRateGetAWarning() throws IOException {
    assertPlain(read(table("time", i -> "" + (44_329 + i / 8.64e6)), null), "count days");
    assertThat(
            read(table("time", i -> "" + (i / 200.0 + Math.min(i, 250) / 200.0)), null).warnings())
        .anyMatch(text -> text.contains("rate changes"));
  }

  @Test
  void aSampleIndexShowsAPauseWhereThereIsNoTime() throws IOException {
    assertThat(read(table("sample", i -> "" + (i < 200 ? i : i + 3000)), 100.0).gaps())
        .containsExactly(new Summary.Gap(2, 30));
  }

  /** The warnings are one for each text that is not null, in that order. */
  private static void assertPlain(Summary summary, String first, String... more) {
    assertThat(summary.channels()).hasSize(2);
    assertThat(summary.channels().get(0).rateHz()).isEqualTo(100);
    assertThat(summary.channels().get(0).mean()).isEqualTo(1);
    assertThat(summary.durationSeconds()).isEqualTo(4);
    assertThat(summary.gaps()).isEmpty();
    assertThat(summary.warnings()).hasSize(first == null ? 0 : 1 + more.length);
    for (int i = 0; i < summary.warnings().size(); i++) {
      assertThat(summary.warnings().get(i)).contains(i == 0 ? first : more[i - 1]);
    }
  }

  private static IntFunction<String> clock(String start, String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    return i ->
        LocalDateTime.parse(start)
            .atZone(ZoneId.of("Europe/Berlin"))
            .plus(Duration.ofMillis(10L * i))
            .format(format);
  }

  private static String table(String heading, IntFunction<String> time) {
    return heading + ",C3 (uV),P3 (uV)\n" + rows(i -> time.apply(i) + "," + values(i));
  }

  private static String values(int row) {
    return (row % 2 == 0 ? 11.5 : -9.5) + "," + (row % 3 * 7.5);
  }

  private static String rows(IntFunction<String> row) {
    return IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  private Summary read(String text, Double rateHz) throws IOException {
    return Recordings.summarise(
        Files.writeString(folder.resolve("x.csv"), text),
        new ReadOptions(rateHz, null, ChannelMap.NONE, null),
        done -> {});
  }
}
