package io.ictus.cli;

import static io.ictus.cli.Run.ictus;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @TempDir static Path folder;
  private static Path seizure;

  @BeforeAll
  static void writeFiles() throws IOException {
    seizure =
        Path.of(
            ictus("simulate", folder.resolve("data"), "--seconds", 150, "--seizure-at", 40)
                .out()
                .strip());
    Files.writeString(folder.resolve("notes.edf"), "Not EEG at all.\n".repeat(50));
    Files.write(folder.resolve("empty.edf"), new byte[0]);
    Files.createDirectory(folder.resolve("nothing"));
    String header = new String(Files.readAllBytes(seizure), ISO_8859_1);
    Files.writeString(
        folder.resolve("grid.edf"),
        header.substring(0, 256)
            + "g\n\u001b[2J          ".repeat(19)
            + header.substring(256 + 19 * 16),
        ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "demo",
        "serve",
        "replay",
        "detect",
        "ingest",
        "ingest simulator",
        "ingest lsl",
        "ingest edf",
        "token",
        "alerts",
        "inspect",
        "simulate",
        "train",
        "evaluate",
        "models"
      })
  void everyCommandHasHelp(String command) {
    Run run = ictus((Object[]) (command + " --help").split(" "));
    assertThat(run.status()).isZero();
    assertThat(run.out()).startsWith("Usage: ictus " + command);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "frobnicate|frobnicate",
        "ingest|subcommand",
        "replay|FILE",
        "replay ~/missing.edf|no such file",
        "replay ~/notes.edf|not an EDF",
        "replay ~/nothing|no EDF",
        "replay ~/grid.edf|10-20",
        "replay EEG --speed 0|positive",
        "replay EEG --speed NaN|positive",
        "replay EEG --bed a/b|bed",
        "replay EEG --bootstrap nowhere|HOST:PORT",
        "replay EEG --bootstrap 127.0.0.1:1 --model x|ictus serve",
        "detect ~/empty.edf|empty",
        "detect ~/nothing|no EDF",
        "detect EEG --unit ohm|ohm",
        "detect EEG --rate 0|--rate",
        "detect EEG --channel-map ~/absent|no such file",
        "ingest lsl --liblsl ~/absent.so|Install liblsl",
        "ingest edf EEG|--bed",
        "ingest edf ~/notes.edf --bed a|not an EDF",
        "serve --data-dir ~/d --port 0 --tokens ~/notes.edf|line 1",
        "serve --webhook-allow pager|not a plain",
        "detect ~/grid.edf|grid.edf: no pair",
        "detect EEG --model ~/nothing|manifest",
        "detect EEG --provider cuda|CUDA",
        "detect ~/data --out ~/data|overwrite the labels",
        "detect EEG --out ~/notes.edf|in the way",
        "inspect ~/notes.edf|not an EDF",
        "inspect ~/nothing|not a regular file",
        "serve --port 70000|port",
        "serve --roles juggler|juggler",
        "models ~/nothing|manifest",
        "simulate ~/data|in the way",
        "simulate ~/more --seizure-seconds 900|recur",
        "train ~/nothing --out ~/m|no EDF",
        "train ~/data --out ~/m --work-dir ~/w|needs 2 subjects",
        "train ~/data --out ~/m --network lstm|lstm",
        "train ~/data --out ~/m --work-dir ~/w --leave-out bob|bob",
        "evaluate ~/data --detections ~/nothing|exactly one",
        "evaluate ~/data --network stcarn|without --folds",
        "detect EEG --predictor default|is a detector",
        "detect EEG --model demo-predictor|is a predictor",
        "serve --data-dir ~/d --port 0 --predictor demo-predictor|BED=DIR",
        "train ~/data --out ~/m --work-dir ~/w --task three-state|no interictal",
        "train ~/data --out ~/m --work-dir ~/w --from default --first-seizures 9|first 9"
      })
  void badInputGetsOneLineThatNamesTheCauseAndStatus2(String command, String cause) {
    Run run =
        ictus(
            Stream.of(command.split(" "))
                .map(word -> word.equals("EEG") ? seizure : word.replace("~", folder.toString()))
                .toArray());
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err().lines().filter(line -> !line.startsWith("Model ")))
        .singleElement()
        .asString()
        .startsWith("ictus: ")
        .contains(cause)
        .doesNotContain("Exception", "\u001b");
  }

  @Test
  void detectPrintsTheContractsFields() {
    List<JsonNode> alerts = ictus("detect", seizure, "--json").json();
    assertThat(alerts)
        .extracting(alert -> alert.get("phase").asText())
        .containsExactly("RAISED", "CLEARED");
    assertThat(alerts.get(0).fieldNames())
        .toIterable()
        .contains(
            "id",
            "bed",
            "session",
            "kind",
            "phase",
            "priority",
            "onsetSeconds",
            "atSeconds",
            "confidence",
            "channels",
            "model",
            "recording");
    assertThat(alerts.get(0).get("origin").asText()).isEqualTo("SIMULATED");
    assertThat(alerts.get(0).get("atSeconds").asDouble()).isBetween(41.0, 85.0);
    assertThat(alerts.get(0).get("channels")).isNotEmpty();
  }

  @Test
  void detectGoesOnAfterABadFileAndItsEventsCanBeEvaluated(@TempDir Path out) {
    Run run = ictus("detect", folder.resolve("notes.edf"), folder.resolve("data"), "--out", out);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).contains("ICTAL RAISED", "150 s scored, 1 ictal alert (simulated)");
    assertThat(out.resolve("sub-simulated1/eeg/sub-simulated1_run-001_events.tsv"))
        .content()
        .contains("\tsz\t", "\t150.00\n");

    JsonNode fromFiles =
        ictus("evaluate", folder.resolve("data"), "--detections", out, "--json").json().get(0);
    JsonNode fromModel =
        ictus("evaluate", folder.resolve("data"), "--json", "--html", out.resolve("report.html"))
            .json()
            .get(0);
    assertThat(fromFiles.at("/total/event/f1").asDouble()).isEqualTo(1);
    assertThat(fromFiles.at("/total/sample")).isEqualTo(fromModel.at("/total/sample"));
    assertThat(out.resolve("report.html")).content().contains("SIMULATED", "found 1 of 1");
  }

  @Test
  void inspectShowsTheMontageAndKeepsLabelsAsText() {
    JsonNode summary = ictus("inspect", seizure, "--json").json().get(0);
    assertThat(summary.at("/montage/derivations/F7-T7").asText()).isEqualTo("[F7-Ref] - [T7-Ref]");
    assertThat(summary.at("/montage/masked")).hasSize(3);
    assertThat(ictus("inspect", folder.resolve("grid.edf")).out())
        .contains("g  [2J", "cannot score")
        .doesNotContain("\u001b");
  }
}
