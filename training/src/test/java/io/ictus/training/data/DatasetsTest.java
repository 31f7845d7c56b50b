package io.ictus.training.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.ictus.ingest.SzcoreEvents;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatasetsTest {
  private static final String HEADER = "onset\tduration\teventType\n";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void bidsGivesSubjectsSeizuresAndPostictalMarks() throws IOException {
    edf("set/sub-a/eeg/one_eeg.edf");
    edf("set/sub-a/eeg/two_eeg.edf");
    text(
        "set/sub-a/eeg/one_events.tsv",
        "\uFEFF"
            + HEADER.replace("\n", "\r\n")
            + "30\t99\tsz_foc_ia\r\n\r\n5.5\t2\t\"sz\"\r\n6\t4\tsz\r\n");
    text("set/sub-a/eeg/two_events.tsv", HEADER + "0\t40\tbckg\n");
    text("recordings.tsv", "kind\tpath\npostictal\tset/sub-a/eeg/two_eeg.edf\n");
    assertThat(read())
        .extracting(
            Recording::dataset, Recording::subject, Recording::seizures, Recording::postictal)
        .containsExactly(
            tuple("set", "a", List.of(new Span(5.5, 10), new Span(30, 40)), false),
            tuple("set", "a", List.of(), true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,5;2.5;sz|decimal mark",
        "1 s;2;sz|line 2: onset",
        "1;n/a;sz|duration",
        "-1;2;sz|onset",
        "NaN;2;sz|onset",
        "1;2;preictal|preictal",
        "1;2|no eventType",
        "41;2;sz|starts after"
      })
  void aBadEventIsRefusedAndNeverTakenForBackground(String row, String cause) throws IOException {
    edf("sub-a/x_eeg.edf");
    text("sub-a/x_events.tsv", HEADER + row.replace(';', '\t'));
    assertThatThrownBy(this::read)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("x_e")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void eventsThatASpreadsheetSavedAgainMeanTheSame(String charset) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("x_events.tsv"),
            "Anfälle;;\r\n\r\nONSET;Duration;\"EventType\"\r\n;;\r\n5,5; 2,25;SZ\r\n",
            Charset.forName(charset));
    assertThat(EventsFile.read(file)).containsExactly(new Span(5.5, 7.75));
  }

  @Test
  void aRecordingWithoutLabelsIsRefused() throws IOException {
    edf("loose.edf");
    assertThatThrownBy(this::read).hasMessageContaining("loose.edf has no labels");
  }

  @Test
  void eventsAreWrittenInSzcoresForm() throws IOException {
    Path file = folder.resolve("x_events.tsv");
    SzcoreEvents.write(
        file, List.of(), Optional.of(LocalDateTime.of(2016, 11, 6, 13, 43, 4)), 3600);
    assertThat(file)
        .content()
        .isEqualTo(
            "onset\tduration\teventType\tconfidence\tchannels\tdateTime\trecordingDuration\n0.00\t3600.00\tbckg\tn/a\tn/a\t2016-11-06 13:43:04\t3600.00\n");
    SzcoreEvents.write(
        file,
        List.of(
            new SzcoreEvents.Event(296, 336, OptionalDouble.of(0.912), List.of("C3-P3", "T7-P7"))),
        Optional.empty(),
        3600);
    assertThat(file)
        .content()
        .endsWith("\n296.00\t40.00\tsz\t0.91\tC3-P3,T7-P7\t1985-01-01 00:00:00\t3600.00\n");
  }

  @Test
  void chbMitSummariesAreReadAndCase21IsCase1() throws IOException {
    edf("chb21/chb21_01.edf");
    edf("chb21/chb21_02.edf");
    String summary =
        """
        File Name: chb21_01.edf
        File Start Time: 24:10:00
        File End Time: 25:10:00
        Number of Seizures in File: 2
        Seizure 1 Start Time:  3 seconds
        Seizure 1 End Time: 9 seconds
        Seizure 2 Start Time: 20 seconds
        Seizure 2 End Time: 31 seconds
        """;
    text("chb21/chb21-summary.txt", summary);
    assertThat(read())
        .extracting(Recording::subject, Recording::seizures)
        .containsExactly(
            tuple("chb01", List.of(new Span(3, 9), new Span(20, 31))), tuple("chb01", List.of()));
    text("chb21/chb21-summary.txt", summary.substring(0, summary.indexOf("Seizure 2")));
    assertThatThrownBy(this::read)
        .hasMessageContaining("chb21_01.edf")
        .hasMessageContaining("Number of Seizures");
  }

  @Test
  void sienaTimesCrossMidnightAndAMistypedHourIsCorrectedAloud() throws IOException {
    edf("PN06/PN06-1.edf");
    text(
        "PN06/Seizures-list-PN06.txt",
        """
        Seizure n 1 (in sleep):
        File name: PNO6-1.edf
        Registration start time:  23.59.50
        Registration end time: 00.00.30
        Seizure start time: 23.59.55
        Seizure end time:00.00.05
        Seizure n 2
        Seizure start time: 00.00.10
        Seizure end time: 01.00.22
        """);
    assertThat(read())
        .singleElement()
        .extracting(Recording::seizures)
        .isEqualTo(List.of(new Span(5, 15), new Span(20, 32)));
    assertThat(warnings).singleElement().asString().contains("mistyped");
  }

  @Property(tries = 50, seed = "1")
  void foldsHoldEveryRecordingOnceAndNeverPartASubject(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 5) int count) {
    Random random = new Random(seed);
    List<Recording> all =
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    new Recording(
                        Path.of(i + ".edf"),
                        "set" + random.nextInt(3),
                        "s" + (i < 5 ? i : random.nextInt(25)),
                        60,
                        i < 5 || random.nextInt(9) == 0 ? List.of(new Span(1, 9)) : List.of(),
                        false,
                        false,
                        null))
            .toList();
    List<List<Recording>> folds = Folds.of(all, count);
    assertThat(folds.stream().flatMap(List::stream)).containsExactlyInAnyOrderElementsOf(all);
    assertThat(folds.stream().flatMap(fold -> fold.stream().map(Recording::subject).distinct()))
        .doesNotHaveDuplicates();
    assertThat(folds).hasSize(count).allMatch(fold -> Folds.subjectsWithSeizures(fold) > 0);
  }

  private List<Recording> read() throws IOException {
    return Datasets.read(List.of(folder), warnings::add);
  }

  private void edf(String path) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    EdfWriter.write(
        new Simulator(Scenario.background(1, 40)),
        LocalDateTime.of(2000, 1, 1, 0, 0),
        folder.resolve(path),
        seconds -> {});
  }

  private void text(String path, String content) throws IOException {
    Files.writeString(folder.resolve(path), content);
  }
}
