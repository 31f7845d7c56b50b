package io.ictus.cli.train;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.cli.SoakOnly;
import io.ictus.cli.contract.Released;
import io.ictus.training.Corpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("soak")
class ReproduceIT {
  private static final boolean SOAK = Boolean.getBoolean("ictus.soak");

  @TempDir Path folder;

  /** Each is a training run, so only the soak makes them all. */
  static Stream<Arguments> papers() {
    return Stream.of(
            Arguments.of("hg-sanet", "recording", 4),
            Arguments.of("mrp-net", "window", 144),
            Arguments.of("pmm", "window", 92),
            Arguments.of("rps-alexnet", "window", 32))
        .limit(SOAK ? 4 : 1);
  }

  @ParameterizedTest
  @MethodSource("papers")
  void eachSystemTellsBonnsSeizuresFromHealthyEeg(String paper, String unit, int tested)
      throws IOException {
    JsonNode result =
        reproduce(paper, bonn(10), "--task", "A-E", "--folds", 5, "--max-folds", 1, "--json")
            .json()
            .get(0);
    Released.assertJsonKept("reproduce", result);
    assertThat(result.get("split").asText()).isEqualTo(unit);
    assertThat(result.get("unit").asText()).isEqualTo(unit);
    assertThat(result.get("tested").asInt()).isEqualTo(tested);
    assertThat(result.get("accuracy").asDouble()).isBetween(0.9, 1.0);
    assertThat(result.get("papersExperiment").asBoolean()).isTrue();
  }

  @Test
  @SoakOnly
  void labelsThatMeanNothingCannotBeLearntWithRecordingsApart() throws IOException {
    Path data = Files.createDirectory(folder.resolve("shuffled"));
    for (int i = 1; i <= 100; i++) {
      Files.copy(
          Corpus.path("segments/bonn/S/S%03d.txt".formatted(i)),
          data.resolve("%s%03d.txt".formatted(i % 2 == 0 ? "Z" : "S", i)));
    }
    // A copy under another name would be trained on and tested on.
    Files.copy(data.resolve("S001.txt"), data.resolve("S999.txt"));
    JsonNode result =
        reproduce(
                "rps-alexnet",
                data,
                "--task",
                "A-E",
                "--split",
                "recording",
                "--folds",
                2,
                "--json")
            .json()
            .get(0);
    assertThat(result.get("tested").asInt()).isEqualTo(800);
    assertThat(result.get("accuracy").asDouble()).isLessThan(0.65);
  }

  @Test
  @SoakOnly
  void stcarnOnSimulatedRecordingsSaysBoth() {
    Path data = folder.resolve("data");
    assertThat(ictus("simulate", data, "--subjects", 2, "--seconds", 120).status()).isZero();
    Run run = reproduce("stcarn", data, "--split", "recording", "--max-folds", 1);
    assertThat(run.out())
        .as(run.err())
        .contains("SIMULATED", "background-ictal", "1 of 2 folds", "not the paper's experiment");
  }

  @Test
  void wrongCallsAreRefusedBeforeAnyTraining() throws IOException {
    Path bonn = bonn(2);
    assertRefused(reproduce("stcarn", bonn), "takes labelled scalp recordings");
    assertRefused(
        reproduce("pmm", Corpus.path("segments/ecog-kramer")), "takes single-channel segments");
    assertRefused(reproduce("pmm", Corpus.path("segments")), "several collections");
    assertRefused(reproduce("pmm", folder.resolve("none")), "no such folder");
    assertRefused(reproduce("pmm", bonn), "needs segments of B");
    assertRefused(reproduce("pmm", bonn, "--task", "A-E,A-X"), "task \"A-X\"");
    assertRefused(
        reproduce("pmm", bonn, "--task", "A-E", "--split", "recording", "--folds", 5),
        "there are 4");
    assertRefused(reproduce("pmm", bonn, "--folds", 1), "--folds is 2 to");
    assertRefused(reproduce("pmm", bonn, "--max-folds", 0), "at least 1");
    assertThat(folder.resolve("work")).isEmptyDirectory();
  }

  private static void assertRefused(Run run, String cause) {
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(cause).hasLineCount(1);
  }

  private Run reproduce(String paper, Path data, Object... more) {
    return ictus(
        Stream.concat(
                Stream.of(
                    "reproduce",
                    paper,
                    "--data",
                    data,
                    "--examples",
                    3072,
                    "--work-dir",
                    folder.resolve("work")),
                Stream.of(more))
            .toArray());
  }

  private Path bonn(int filesOfEach) throws IOException {
    Path data = Files.createDirectory(folder.resolve("bonn"));
    for (String set : List.of("Z", "S")) {
      for (int i = 1; i <= filesOfEach; i++) {
        String name = "%s%03d.txt".formatted(set, i);
        Files.copy(Corpus.path("segments/bonn/" + set + "/" + name), data.resolve(name));
      }
    }
    return data;
  }
}
