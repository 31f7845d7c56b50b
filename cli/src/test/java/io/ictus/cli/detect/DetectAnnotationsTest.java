package io.ictus.cli.detect;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DetectAnnotationsTest {
  @Test
  void annotationsBesideARecordingMatchItsAlertsAndDisturbNoLaterRun(@TempDir Path folder)
      throws IOException {
    Path recording = folder.resolve("night.edf");
    Path annotations = folder.resolve("night_ictus.edf");
    EdfWriter.write(
        new Simulator(Scenario.background(1, 45).withSeizure(25, 40)),
        LocalDateTime.parse("2030-01-02T03:04:05"),
        recording,
        seconds -> {});
    byte[] before = Files.readAllBytes(recording);

    List<JsonNode> alerts = ictus("detect", folder, "--annotations", folder, "--json").decisions();
    JsonNode written = ictus("inspect", annotations, "--json").json().get(0);

    assertThat(written.get("start").asText()).isEqualTo("2030-01-02T03:04:05");
    assertThat(written.at("/annotations/0/text").asText()).contains("automatic", "simulated");
    assertThat(written.at("/annotations/1/text").asText()).contains("seizure, still open");
    assertThat(written.at("/annotations/1/onsetSeconds").asDouble())
        .isEqualTo(alerts.get(0).get("onsetSeconds").asDouble());
    assertThat(ictus("detect", folder, annotations, "--annotations", folder, "--json").decisions())
        .isEqualTo(alerts);
    assertThat(ictus("detect", annotations).status()).isEqualTo(2);
    assertThat(recording).hasBinaryContent(before);
  }
}
