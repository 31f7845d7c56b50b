package io.ictus.cli.train;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.cli.SoakOnly;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainIT {
  @Test
  @SoakOnly
  void aModelTrainedOnSimulatedPatientsFindsAnotherOnesSeizures(@TempDir Path here) {
    String seizure =
        ictus("simulate", here.resolve("other"), "--seconds", 150, "--seizure-at", 40)
            .out()
            .strip();
    ictus("simulate", here.resolve("bids"), "--subjects", 5, "--seconds", 200, "--seed", 20);
    Run train =
        ictus(
            "train",
            here.resolve("bids"),
            "--out",
            here.resolve("mine"),
            "--work-dir",
            here.resolve("work"),
            "--leave-out",
            "simulated24",
            "--network",
            "stcarn:3072,mrp-net:3072");
    assertThat(train.status()).as(train.err()).isZero();

    JsonNode manifest = ictus("models", here, "--json").json().get(0);
    assertThat(manifest.at("/training/simulated").asBoolean()).isTrue();
    assertThat(
            Stream.of("subjects", "thresholdSubjects", "leftOutSubjects")
                .flatMap(role -> manifest.get("training").get(role).valueStream()))
        .hasSize(5)
        .doesNotHaveDuplicates();
    assertThat(manifest.at("/figures/leftOutSubjects/found").asInt()).isEqualTo(1);
    assertThat(
            ictus("detect", seizure, "--model", here.resolve("mine"), "--json")
                .json()
                .get(0)
                .get("model")
                .asText())
        .isEqualTo("mine");
  }
}
