package io.ictus.ingest.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Summary;
import io.ictus.signal.InvalidInputException;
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

class TextReaderTest {
  @TempDir Path folder;

  /** In these, ~ ends a line and ^ is a tab. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5~-2.5~4",
        "\uFEFF1,5\r~-2,5\r~\r~4\r~",
        "Patient 3~~C3~1.5~-2.5~4~",
        "Title, with comma~C3,P3~1.5,0~,~-2.5,0~4,0~",
        "sep=;~C3;P3;~uV;uV;~1,5;0;~-2,5;0;~4;0;~",
        "\"C3\",\"P3\"~\"1,5\",\"0\"~\"-2,5\",\"0\"~\"4\",\"0\"",
        "  1.5   0~ -2.5   0~  4.0e0 0",
        "# notes~^C3^label~0^1.5^a~1^\u22122.5^b~2^4^c",
        "C3~1,5~-2,5~4,0",
        "time,C3~(s),(?)~,1.5~0.01,-2.5~0.02,4",
        "1.5\r-2.5\r4\r"
      })
  void theWaysOfSavingATableMeanTheSame(String text) throws IOException {
    Summary summary = read(text, 100.0);
    assertThat(summary.durationSeconds()).isEqualTo(0.03);
    assertThat(summary.channels().get(0).mean()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,5~2,5~3,5|two values or one",
        "C3;P3~1.234,5;1~2;2|not a number",
        "C3;P3~1,234;1~2.5;2|decimal mark",
        "C3,P3~1.5,2~3~4.5,5|line 3 has 1 values",
        "C3,P3~1.5,2~3.5,x~4,5|line 3: column 2 is not a number",
        "C3,P3~1.5,2~3.5,4.o~4,5|line 3: \"4.o\"",
        "C3~1.5~#DIV/0!~2|line 3",
        "Dear colleague|not a recording",
        "~|empty"
      })
  void whatIsAmbiguousOrBrokenIsRefusedWithItsCause(String text, String cause) {
    assertThatThrownBy(() -> read(text, 100.0))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theRateComesFromTheTimesInAnyFormOrIsAskedFor() throws IOException {
    assertThat(rateOf("Timestamp,C3", i -> "" + (1_700_000_000_000L + Math.round(i * 3.91))))
        .isEqualTo(256);
    assertThat(rateOf("time [ms],C3", i -> "" + 4 * i)).isEqualTo(250);
    assertThat(rateOf("TIME,C3", i -> "" + i / 173.61)).isEqualTo(173.61);
    assertThat(rateOf("", i -> "" + i / 200.0)).isEqualTo(200);
    assertThat(
            rateOf(
                "TimeStamp,C3",
                i -> "2020-01-01 10:00:%06.3f".formatted(i / 100.0).replace(',', '.')))
        .isEqualTo(100);
    assertThatThrownBy(() -> rateOf("time,C3", i -> "" + 4 * i)).hasMessageContaining("time (ms)");
    assertThatThrownBy(() -> read("1.5~2~3", null)).hasMessageContaining("--rate");
  }

  @Test
  void openBcisCounterShowsLostSamplesAndACutLastLineIsDropped() throws IOException {
    Summary summary =
        read(
            "%OpenBCI Raw EEG Data~%Sample Rate = 250.0 Hz~"
                + IntStream.range(0, 1000)
                    .filter(i -> i < 500 || i >= 525)
                    .mapToObj(i -> i % 256 + ", 1.5".repeat(11) + "~")
                    .collect(Collectors.joining())
                + "232, 1.",
            null);
    assertThat(summary.channels()).hasSize(8);
    assertThat(summary.gaps())
        .singleElement()
        .satisfies(gap -> assertThat(gap.durationSeconds()).isCloseTo(0.1, within(1e-9)));
    assertThat(summary.warnings()).containsExactly("the last line is cut off and is left out");
  }

  @Test
  void aRowWithoutValuesIsAGapAndOneMissingValueIsHeld() throws IOException {
    Path file = Files.writeString(folder.resolve("x.csv"), "C3,P3\n1.0,2\n,3\nNaN,nan\n4,5\n");
    try (ReaderSource source =
        Recordings.open(file, new ReadOptions(100.0, "uV", ChannelMap.NONE, null))) {
      assertThat(source.read().orElseThrow().microvolts())
          .isDeepEqualTo(new float[][] {{1, 1}, {2, 3}});
      assertThat(source.read().orElseThrow().first()).isEqualTo(3);
      assertThat(source.warnings().all()).singleElement().asString().contains("missing");
    }
  }

  private double rateOf(String headings, IntFunction<String> time) throws IOException {
    return read(
            headings
                + "~"
                + IntStream.range(0, 2000)
                    .mapToObj(i -> time.apply(i) + "," + (i % 7 - 3.5) + "~")
                    .collect(Collectors.joining()),
            null)
        .channels()
        .get(0)
        .rateHz();
  }

  private Summary read(String text, Double rateHz) throws IOException {
    return Recordings.summarise(
        Files.writeString(folder.resolve("x.csv"), text.replace('~', '\n').replace('^', '\t')),
        new ReadOptions(rateHz, null, ChannelMap.NONE, null),
        done -> {});
  }
}
