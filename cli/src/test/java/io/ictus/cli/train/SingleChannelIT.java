package io.ictus.cli.train;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.training.Corpus;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Single-channel networks, from training to alerts through a real broker. */
@Tag("soak")
@EnabledIfSystemProperty(named = "ictus.soak", matches = "true", disabledReason = "run by -Psoak")
class SingleChannelIT {

  @TempDir static Path folder;
  private static Path model;
  private static Path recording;
  private static List<JsonNode> pooled;

  @BeforeAll
  static void train() {
    Path data = folder.resolve("data");
    recording =
        Path.of(
            ictus("simulate", data, "--subjects", 3, "--seconds", 100)
                .out()
                .lines()
                .reduce((a, b) -> b)
                .orElseThrow());
    model = folder.resolve("four");
    Run run =
        ictus(
            "train",
            data,
            "--out",
            model,
            "--leave-out",
            "simulated3",
            "--work-dir",
            folder.resolve("work"),
            "--network",
            "mrp-net-single:3072,pmm:3072,rps-alexnet:3072,hg-sanet:3072");
    assertThat(run.status()).as(run.err()).isZero();
    pooled = ictus("detect", recording, "--model", model, "--json").decisions();
  }

  @Test
  void pooledTheyAlertAlikeThroughKafkaAndWithout() {
    List<JsonNode> alerts = pooled;
    assertThat(alerts)
        .extracting(alert -> alert.get("kind").asText() + " " + alert.get("phase").asText())
        .containsExactly("ICTAL RAISED", "ICTAL CLEARED");
    assertThat(alerts.get(0).get("channels")).hasSizeGreaterThan(1);
    assertThat(ictus("replay", recording, "--model", model, "--speed", "max", "--json").decisions())
        .isEqualTo(alerts);
  }

  @Test
  void onAChosenChannelTheyNameOnlyThat() {
    String channel = pooled.get(0).get("channels").get(0).asText();
    List<JsonNode> alerts =
        ictus(
                "replay",
                recording,
                "--model",
                model,
                "--channel",
                channel,
                "--speed",
                "max",
                "--json")
            .decisions();
    assertThat(alerts)
        .isNotEmpty()
        .allMatch(alert -> alert.get("channels").toString().equals("[\"" + channel + "\"]"));
    assertThat(
            ictus("detect", recording, "--model", model, "--channel", channel, "--json")
                .decisions())
        .isEqualTo(alerts);
  }

  @Test
  void aChannelThatCannotBeHadIsRefusedAtOnce() {
    for (Run run :
        List.of(
            ictus("detect", recording, "--model", model, "--channel", "X9"),
            ictus("replay", recording, "--model", model, "--channel", "X9"),
            ictus(
                "train",
                folder.resolve("data"),
                "--out",
                folder.resolve("x"),
                "--network",
                "pmm",
                "--channel",
                "X9",
                "--work-dir",
                folder.resolve("work")))) {
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).contains("channel X9 is not among [FP1-F7");
    }
    assertThat(ictus("detect", recording, "--channel", "F7-T7").err())
        .contains("without a single-channel network");
  }

  @Test
  void aDetectorTrainedOnBonnTellsItsUnseenSegmentsApart() {
    Path bonn = Corpus.path("segments/bonn");
    Path out = folder.resolve("bonn");
    Run run =
        ictus(
            "train",
            bonn,
            "--out",
            out,
            "--network",
            "pmm:6144",
            "--work-dir",
            folder.resolve("work"));
    assertThat(run.status()).as(run.err()).isZero();
    // The first of each set is among those that set the thresholds.
    assertThat(ictus("detect", bonn.resolve("S/S001.txt"), "--rate", 173.61, "--model", out).out())
        .contains("ICTAL RAISED");
    assertThat(
            ictus("detect", bonn.resolve("Z/Z001.txt"), "--rate", 173.61, "--model", out, "--json")
                .json())
        .isEmpty();
  }
}
