package io.ictus.training.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.training.Corpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads the label files of CHB-MIT and Siena as their publishers wrote them. */
class PublishedLabelsTest {
  @Test
  void chbMitsSummariesAndAnnotationFilesAgreeOnAllButOneOf198Seizures() throws IOException {
    int seizures = 0;
    List<String> differing = new ArrayList<>();
    for (int number = 1; number <= 24; number++) {
      Path folder = Corpus.path("annotations/chbmit/chb%02d".formatted(number));
      for (var entry :
          ChbMit.readSummary(folder.resolve(folder.getFileName() + "-summary.txt")).entrySet()) {
        Path marks = folder.resolve(entry.getKey() + ".seizures");
        seizures += entry.getValue().size();
        if (!entry
            .getValue()
            .equals(Files.exists(marks) ? WfdbAnnotations.readSeizures(marks) : List.of())) {
          differing.add(entry.getKey());
        }
      }
    }
    assertThat(seizures).isEqualTo(198);
    // As published, this one starts at 2804 s in the summary and at 2404 s in the annotation file.
    assertThat(differing).containsExactly("chb24_21.edf");
    assertThat(
            WfdbAnnotations.readSeizures(
                Corpus.path("annotations/chbmit/chb24/chb24_21.edf.seizures")))
        .containsExactly(new Span(2404, 2872));
  }

  @Test
  void aSienaListPlacesItsSeizures(@TempDir Path folder) throws IOException {
    Path patient = Files.createDirectory(folder.resolve("PN00"));
    Files.copy(
        Corpus.path("annotations/siena/Seizures-list-PN00.txt"),
        patient.resolve("Seizures-list-PN00.txt"));
    for (String name : List.of("PN00-1.edf", "PN00-3.edf")) {
      EdfWriter.write(
          new Simulator(Scenario.background(1, 1300)),
          LocalDateTime.of(2016, 1, 1, 0, 0),
          patient.resolve(name),
          seconds -> {});
    }
    assertThat(Datasets.read(List.of(folder), warning -> {}))
        .flatExtracting(Recording::seizures)
        .containsExactly(new Span(1143, 1213), new Span(765, 825));
  }
}
