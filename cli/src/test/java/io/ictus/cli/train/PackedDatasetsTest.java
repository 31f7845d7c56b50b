package io.ictus.cli.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ictus.ingest.Saved;
import io.ictus.ingest.SavedFormats;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.EventsFile;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.segment.SegmentSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data sets whose recordings are packed, or in the formats of hospitals. */
class PackedDatasetsTest {
  private static final Saved EEG =
      new Saved(
          List.of("C3", "P3"),
          100,
          IntStream.range(0, 600).mapToObj(i -> new float[] {i % 37 - 18.5f, i % 11 * 3}).toList());

  @TempDir Path folder;
  @TempDir Path plain;

  @Test
  void everyFormatAndArchiveHasItsLabelsAndIsReadFromAnywhere() throws IOException {
    Path subject = Files.createDirectory(folder.resolve("sub-a"));
    List<Path> files = new ArrayList<>(SavedFormats.inNativeFormats(EEG, subject));
    files.add(SavedFormats.gzip(EEG.edf(plain.resolve("night.edf"), 2), subject));
    files.add(SavedFormats.zip(EEG.brainVision(plain, "day", true, ""), subject));
    for (Path file : files) {
      Files.writeString(EventsFile.beside(file), "onset\tduration\teventType\n1\t2\tsz\n");
    }
    Files.write(subject.resolve("other.trc"), new byte[9]);
    List<String> warnings = new ArrayList<>();
    List<Recording> recordings = Datasets.read(List.of(folder), warnings::add);
    assertThat(warnings).singleElement().asString().contains("other.trc is passed over");
    assertThat(recordings).extracting(Recording::file).containsExactlyInAnyOrderElementsOf(files);
    for (Recording recording : recordings) {
      assertThat(recording.seizures()).containsExactly(new Span(1, 3));
      assertThat(recording.reader().read(new Span(2.5, 3))[0][7])
          .isCloseTo(EEG.rows().get(257)[0], within(0.05f));
    }
    try (SegmentSet segments = SegmentSet.open(folder, warning -> {})) {
      assertThat(segments.segments()).hasSize(3 * files.size());
    }
  }

  @Test
  void aSummaryStillLabelsAFileThatWasPacked() throws IOException {
    Path subject = Files.createDirectory(folder.resolve("chb01"));
    SavedFormats.gzip(EEG.edf(plain.resolve("chb01_03.edf"), 2), subject);
    Files.writeString(
        subject.resolve("chb01-summary.txt"),
        """
        File Name: chb01_03.edf
        Number of Seizures in File: 1
        Seizure Start Time: 1 seconds
        Seizure End Time: 3 seconds
        """);
    List<String> warnings = new ArrayList<>();
    assertThat(Datasets.read(List.of(folder), warnings::add))
        .flatMap(Recording::seizures)
        .containsExactly(new Span(1, 3));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "night.edf.gz,night",
    "night_eeg.EDF.GZ,night",
    "night.zip,night",
    "night.vhdr.zip,night",
    "night.v2.zip,night.v2",
    "night.v2.edf,night.v2",
    "night,night"
  })
  void anEventsFileIsNamedWithoutTheArchivesExtension(String recording, String name) {
    assertThat(EventsFile.beside(Path.of(recording))).hasFileName(name + "_events.tsv");
  }
}
