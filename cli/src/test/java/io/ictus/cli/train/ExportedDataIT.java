package io.ictus.cli.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.runtime.AlteredSource;
import io.ictus.runtime.SharedWard;
import io.ictus.runtime.TestWard;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What the gateway exports must read as a data set for training. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class ExportedDataIT {
  private static final Scenario TWO_SEIZURES = new Scenario(21, 300, 40, 40, 150);

  @TempDir Path folder;
  private static TestWard ward;

  @BeforeAll
  static void start(TestWard shared) {
    ward = shared;
  }

  @Test
  void anExportHoldsTheSamplesAndTheReviewedSeizures() throws Exception {
    String session = ward.play("ICU 7", new Simulator(TWO_SEIZURES));
    List<String> ids =
        ward.get("/api/v1/alerts?kind=ICTAL&session=" + session).findValuesAsText("id");
    String missed = "/api/v1/sessions/" + session + "/missed-seizures";
    ward.call("POST", "/api/v1/alerts/" + ids.get(0) + "/acknowledgement", "{'by': 'night desk'}");
    ward.call(
        "PUT",
        "/api/v1/alerts/" + ids.get(0) + "/review",
        "{'verdict': false, 'by': 'day desk', 'note': '=1+1\\t<b>'}");
    ward.call(
        "PUT",
        "/api/v1/alerts/" + ids.get(1) + "/review",
        "{'verdict': true, 'onsetSeconds': 40, 'endSeconds': 80}");
    ward.call("POST", missed, "{'onsetSeconds': 120, 'endSeconds': 132.5}");
    ward.call(
        "DELETE",
        missed
            + "/"
            + ward.call("POST", missed, "{'onsetSeconds': 1, 'endSeconds': 9}")
                .json()
                .get("id")
                .asText(),
        "");
    ward.restartGateway(null);

    Recording exported = export(session).get(0);
    assertThat(exported)
        .extracting(
            Recording::subject, Recording::seconds, Recording::simulated, Recording::seizures)
        .containsExactly("p1", 300.0, true, List.of(new Span(40, 80), new Span(120, 132.5)));
    assertThat(Recordings.summarise(exported.file(), ReadOptions.NONE, done -> {}).annotations())
        .extracting(Annotation::text)
        .containsExactly("Seizure (reviewed)", "Seizure (reviewed)");
    try (EdfSource file = EdfSource.open(exported.file())) {
      Simulator original = new Simulator(TWO_SEIZURES);
      for (int second = 0; second < 300; second++) {
        assertThat(file.read().orElseThrow().microvolts()[7])
            .containsExactly(original.read().orElseThrow().microvolts()[7], within(0.02f));
      }
    }
  }

  @Test
  void aSessionWithAGapAtAnOddRateIsExportedAsTwoRuns() throws IOException {
    String session =
        ward.play(
            "gap",
            new AlteredSource(
                new Simulator(Scenario.background(22, 160).withSeizure(110, 30)), 250.4, 50, 2504));
    List<Recording> runs =
        export(session).stream().sorted(Comparator.comparing(Recording::file)).toList();
    JsonNode seizure = ward.get("/api/v1/alerts?kind=ICTAL&session=" + session).at("/alerts/0");
    assertThat(runs).extracting(run -> run.seizures().size()).containsExactly(0, 1);
    assertThat(runs.get(0).seconds()).isBetween(50 * 256 / 250.4 - 1, 50 * 256 / 250.4);
    assertThat(runs.get(1).seizures().get(0).from())
        .isCloseTo(
            seizure.get("onsetSeconds").asDouble() - (50 * 256 + 2504) / 250.4, within(0.01));
    assertThat(
            ward.get("/api/v1/sessions/" + session + "/eeg?from=48&to=65")
                .findValuesAsText("second"))
        .containsExactly("48", "49", "50", "62", "63", "64");
  }

  private List<Recording> export(String session) throws IOException {
    Path zip =
        ward.fetch(
            "/api/v1/sessions/" + session + "/export?subject=p1",
            HttpResponse.BodyHandlers.ofFile(folder.resolve("export.zip")));
    try (ZipFile files = new ZipFile(zip.toFile())) {
      for (ZipEntry entry : files.stream().toList()) {
        Path target = folder.resolve("bids").resolve(entry.getName());
        Files.createDirectories(target.getParent());
        Files.copy(files.getInputStream(entry), target);
      }
    }
    return Datasets.read(List.of(folder.resolve("bids")), warning -> {});
  }
}
