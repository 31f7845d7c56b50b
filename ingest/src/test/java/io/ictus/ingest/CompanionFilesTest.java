package io.ictus.ingest;

import static io.ictus.ingest.Reading.EEG;
import static io.ictus.ingest.Reading.assertHoldsTheEeg;
import static io.ictus.ingest.Reading.assertRefused;
import static io.ictus.ingest.Reading.replace;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompanionFilesTest {
  @TempDir Path folder;
  @TempDir Path packed;

  /** The arguments of a format are the stage, the epoch's number and its onset. */
  @ParameterizedTest
  @ValueSource(
      strings = {"2", "%d", "%d.0", "%2$d,%1$d", "%3$d.000\t30.000\t%1$d", "%2$d;%3$d.0000;N%1$d"})
  void aTableOfSleepStagesIsPassedOver(String format) throws IOException {
    table("stages.txt", row -> String.format(Locale.ROOT, format, row / 7 % 5, row + 1, 30 * row));
    assertOnlyTheEdfIsFound();
  }

  @Test
  void anEdfOfAnnotationsAloneIsPassedOver() throws IOException {
    Files.writeString(
        folder.resolve("stages.edf"),
        "%-184s%-8s%-44s%-8s%-8s%-4s%-216s%-40s%-16s"
            .formatted("0", "512", "EDF+C", "1", "0", "1", "EDF Annotations", "8", "+0\24\24\0"));
    assertOnlyTheEdfIsFound();
  }

  @Test
  void tablesOfSamplesStillCountHoweverSmallTheirValues() throws IOException {
    List<Path> recordings =
        List.of(
            table("a.txt", row -> "" + row * row % 7),
            table("b.txt", row -> "0"),
            table("c.csv", row -> (row < 300 ? 0 : row * row % 97) + "," + row / 100),
            EEG.edf(folder.resolve("n.edf"), 2));
    assertThat(Recordings.find(folder, note -> {})).isEqualTo(recordings);
    assertRefused(zipped(), "4 recordings");
  }

  @Test
  void aTableThatABrainVisionHeaderNamesIsPartOfIt() throws IOException {
    Path header = EEG.brainVision(folder, "x", true, "");
    Files.delete(folder.resolve("x.eeg"));
    replace(replace(header, "$b.eeg", "Samples.txt"), "=BINARY", "=ASCII");
    table("samples.txt", row -> 2 * EEG.rows().get(row)[0] + " " + 2 * EEG.rows().get(row)[1]);
    List<String> notes = new ArrayList<>();
    assertThat(Recordings.find(folder, notes::add)).containsExactly(header);
    assertThat(notes).isEmpty();
    assertThat(Reading.summary(zipped()).durationSeconds()).isEqualTo(6);
  }

  private void assertOnlyTheEdfIsFound() throws IOException {
    Path edf = EEG.edf(folder.resolve("n.edf"), 2);
    List<String> notes = new ArrayList<>();
    assertThat(Recordings.find(folder, notes::add)).containsExactly(edf);
    assertThat(notes).singleElement().asString().contains("stages.", "sleep stages");
    assertThat(assertHoldsTheEeg(zipped())).isEmpty();
  }

  private Path table(String name, IntFunction<String> row) throws IOException {
    return Files.write(folder.resolve(name), IntStream.range(0, 600).mapToObj(row).toList());
  }

  private Path zipped() throws IOException {
    Map<String, byte[]> entries = new HashMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        entries.put(folder.relativize(file).toString(), Files.readAllBytes(file));
      }
    }
    return SavedFormats.zip(packed.resolve("all.zip"), entries);
  }
}
