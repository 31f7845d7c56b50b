package io.ictus.cli.detect;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.ingest.Saved;
import io.ictus.ingest.simulator.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A simulated seizure in two derivations of a sleep montage, which make no standard pair. */
class FewDerivationsTest {
  private static final List<String> LABELS = List.of("T3-M2", "T4-M1");
  private static final String RELEASED_MODEL = "../released/stored/1/model";

  @TempDir Path folder;

  @Test
  void theyAreScoredUnderTheirOwnNamesWithAWarning() throws IOException {
    Path file = Files.writeString(folder.resolve("sleep.csv"), Saved.sleepMontage().csv(","));
    Run run = ictus("detect", file, "--json");
    JsonNode raised = run.json().get(0);
    assertThat(raised.get("kind").asText()).isEqualTo("ICTAL");
    assertThat(raised.get("atSeconds").asDouble()).isBetween(41.0, 60.0);
    assertThat(raised.get("channels").valueStream().map(JsonNode::asText))
        .isNotEmpty()
        .isSubsetOf(LABELS);
    assertThat(run.err()).contains("warning: only 2 derivations scored");

    JsonNode inspected = ictus("inspect", file, "--json").json().get(0);
    assertThat(inspected.at("/montage/derivations").fieldNames())
        .toIterable()
        .containsExactlyElementsOf(LABELS);
    assertThat(inspected.at("/montage/scored").asInt()).isEqualTo(2);
    assertThat(inspected.get("warnings").toString()).contains("only 2 derivations");
  }

  @Test
  void aModelThatCannotReadThemRefusesThemEvenBesideOneThatCan() throws IOException {
    Path file = Files.writeString(folder.resolve("sleep.csv"), Saved.sleepMontage().csv(","));
    for (String model : List.of(RELEASED_MODEL, "replay=" + RELEASED_MODEL)) {
      Run run = ictus("detect", file, "--model", model);
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).contains("no pair of neighbouring 10-20 electrodes among");
    }
  }

  @Test
  void aFullMontageIsCountedWithoutAWarning() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("full.csv"), Saved.simulated(Scenario.background(1, 5)).csv(","));
    assertThat(ictus("detect", file).err())
        .contains("18 derivations scored")
        .doesNotContain("warning");
  }
}
