package io.ictus.cli.train;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.cli.Run;
import io.ictus.cli.SoakOnly;
import io.ictus.model.bundle.ModelBundle;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Simulated patients, with the hours of a prediction task shrunk to minutes. */
class PatientModelsIT {
  @TempDir Path folder;

  @Test
  @SoakOnly
  void aPlantedDriftPassesTheChanceTestAndIsAnnouncedAheadOfTheSeizure() {
    JsonNode manifest = trainPredictor(180);
    assertThat(manifest.at("/predictor/passedChanceTest").asBoolean()).isTrue();
    assertThat(manifest.at("/figures/laterSeizures/predicted").asInt()).isEqualTo(3);
    JsonNode again =
        ictus("evaluate", folder.resolve("data"), "--predictor", folder.resolve("model"), "--json")
            .json()
            .get(0);
    assertThat(again.get("chanceProbability"))
        .isEqualTo(manifest.at("/figures/laterSeizures/chanceProbability"));

    ictus(
        "simulate",
        folder.resolve("later"),
        "--seed",
        30,
        "--seconds",
        330,
        "--seizure-at",
        280,
        "--preictal-seconds",
        180);
    assertThat(
            ictus(
                    "detect",
                    folder.resolve("later"),
                    "--predictor",
                    folder.resolve("model"),
                    "--json")
                .json())
        .filteredOn(alert -> alert.get("phase").asText().equals("RAISED"))
        .extracting(alert -> alert.get("kind").asText())
        .containsExactly("PREICTAL", "ICTAL");
  }

  @Test
  @SoakOnly
  void withoutADriftThePredictorFailsAndIsNotArmed() {
    JsonNode manifest = trainPredictor(0);
    assertThat(manifest.at("/figures/laterSeizures/seizures").asInt()).isEqualTo(3);
    assertThat(manifest.at("/predictor/passedChanceTest").asBoolean()).isFalse();
    ictus("simulate", folder.resolve("later"), "--seconds", 5);
    Run refused = ictus("detect", folder.resolve("later"), "--predictor", folder.resolve("model"));
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("has not passed its chance test");
    assertThat(
            ictus(
                    "detect",
                    folder.resolve("later"),
                    "--predictor",
                    folder.resolve("model"),
                    "--arm-unproven")
                .err())
        .contains("prediction armed on replay");
    assertThat(ictus("detect", folder.resolve("later")).err()).contains("prediction off");
  }

  @Test
  @SoakOnly
  void anAdaptedModelIsMeasuredOnLaterRecordingsAndCanBeGivenToABed() throws IOException {
    ModelBundle full = ModelBundle.open(ModelBundle.DEFAULT);
    ObjectMapper json = new ObjectMapper();
    // The default's cheapest member alone, to keep this quick.
    full.write(folder.resolve("base"));
    ObjectNode base = json.valueToTree(full.manifest());
    base.withArray("members")
        .removeIf(member -> !member.get("graph").asText().equals("3-profile-net.onnx"));
    ((ObjectNode) base.at("/members/0")).put("weight", 1);
    json.writeValue(folder.resolve("base/manifest.json").toFile(), base);
    String later =
        ictus(
                "simulate",
                folder.resolve("data"),
                "--seconds",
                3800,
                "--seizure-at",
                3400,
                "--seizure-every",
                300)
            .out()
            .lines()
            .toList()
            .get(1);

    Run run =
        ictus(
            "train",
            folder.resolve("data"),
            "--from",
            folder.resolve("base"),
            "--out",
            folder.resolve("own"),
            "--work-dir",
            folder.resolve("work"));
    assertThat(run.status()).as(run.err()).isZero();
    JsonNode manifest = ictus("models", folder.resolve("own"), "--json").json().get(0);
    assertThat(manifest.at("/training/seizures").asInt()).isEqualTo(1);
    assertThat(manifest.at("/figures/laterRecordingsAfter/found").asInt()).isEqualTo(1);
    assertThat(manifest.at("/members/0/sha256")).isNotEqualTo(base.at("/members/0/sha256"));
    assertThat(
            ictus("detect", later, "--model", "replay=" + folder.resolve("own"), "--json").json())
        .isNotEmpty()
        .allMatch(alert -> alert.get("model").asText().equals("own"));
  }

  /** Six seizures 20 minutes apart: three in the first hour's file, and three in the second. */
  private JsonNode trainPredictor(int driftSeconds) {
    ictus(
        "simulate",
        folder.resolve("data"),
        "--seed",
        30,
        "--seconds",
        7200,
        "--seizure-at",
        600,
        "--seizure-every",
        1200,
        "--preictal-seconds",
        driftSeconds);
    Run run =
        ictus(
            "train",
            folder.resolve("data"),
            "--task",
            "three-state",
            "--out",
            folder.resolve("model"),
            "--work-dir",
            folder.resolve("work"),
            "--network",
            "stcarn:3072",
            "--preictal-minutes",
            3,
            "--interictal-minutes",
            4,
            "--horizon-minutes",
            0.25,
            "--smoothing-seconds",
            10);
    assertThat(run.status()).as(run.err()).isZero();
    return ictus("models", folder.resolve("model"), "--json").json().get(0);
  }
}
