package io.ictus.cli.train;

import static io.ictus.cli.Run.ictus;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Summary;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.runtime.AlteredSource;
import io.ictus.runtime.SharedWard;
import io.ictus.runtime.TestWard;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.Recording;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Awkward exports, merged in one folder, must make one valid data set. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class BidsValidatorIT {
  private static final List<String> ODD_LABELS =
      List.of("=1+1", "Fp1-Ref", "a\tb\n\"c\"", "", "n/a", "F\u00FC\u00DFe", "ECG", "x".repeat(40));

  @TempDir static Path folder;

  @BeforeAll
  static void fill(TestWard ward) throws IOException {
    String gap =
        ward.play(
            "bids gap",
            new AlteredSource(new Simulator(Scenario.background(31, 30)), 250.4, 10, 2504));
    String missed = "/api/v1/sessions/" + gap + "/missed-seizures";
    ward.call("POST", missed, "{'onsetSeconds': 31, 'endSeconds': 33}");
    ward.call("POST", missed, "{'onsetSeconds': 28, 'endSeconds': 30}");
    ward.call("POST", missed, "{'onsetSeconds': 5, 'endSeconds': 22}");
    unzip(ward, gap + "/export?subject=p1&to=26");
    unzip(ward, gap + "/export?subject=p1&from=26");
    unzip(ward, ward.play("\u75C5\u5E8A", oddlyLabelled()) + "/export");
  }

  @Test
  void theValidatorFindsNoError() throws IOException, InterruptedException {
    String validator = System.getenv("ICTUS_BIDS_VALIDATOR");
    if (validator == null && System.getenv("CI") == null) {
      System.err.println("ICTUS_BIDS_VALIDATOR is not set: exports are not validated");
      assumeTrue(false, "ICTUS_BIDS_VALIDATOR is not set");
    }
    assertThat(validator).as("ICTUS_BIDS_VALIDATOR, which CI must set").isNotNull();
    Process process =
        new ProcessBuilder(validator, folder.toString(), "--json")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    JsonNode issues =
        Run.parse(new String(process.getInputStream().readAllBytes(), UTF_8)).get("issues");

    assertThat(issues.get("errors")).isEmpty();
    // Ictus knows no authors, and patients differ in their sessions and runs.
    assertThat(issues.get("warnings"))
        .extracting(warning -> warning.get("key").asText())
        .isSubsetOf("NO_AUTHORS", "INCONSISTENT_SUBJECTS", "MISSING_SESSION");
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void trainingReadsEveryRunWithoutAWarning() throws IOException {
    List<String> warnings = new ArrayList<>();
    List<Recording> runs = Datasets.read(List.of(folder), warnings::add);

    assertThat(runs)
        .extracting(run -> run.subject() + " " + run.seizures().size())
        .containsExactlyInAnyOrder("p1 1", "p1 1", "p1 2", "x 0");
    assertThat(warnings).isEmpty();
  }

  @Test
  void theOnlyTablesBelowASubjectAreEventsInOrderAsSzcoresScorerNeeds() throws IOException {
    List<Path> tables = files(".*/sub-.*\\.tsv");

    assertThat(tables).hasSize(4);
    for (Path table : tables) {
      assertThat(table).content().startsWith("onset\tduration\teventType\t");
      assertThat(firstColumn(table).stream().map(Double::valueOf).toList()).isSorted();
    }
  }

  @Test
  void theTableOfChannelsHasTheRecordingsLabelsAndNoneTwice() throws IOException {
    Path run = files(".*/sub-x_.*\\.edf").get(0);
    String session = run.getParent().getParent().getFileName().toString();
    List<String> names = firstColumn(files(".*/" + session + "_.*channels\\.tsv").get(0));

    assertThat(Recordings.summarise(run, ReadOptions.NONE, done -> {}).channels())
        .extracting(Summary.Channel::label)
        .isEqualTo(names);
    assertThat(names.subList(11, 19))
        .containsExactly(
            "_1+1", "Fp1-Ref-1", "a b c", "unnamed", "unnamed-1", "F__e", "ECG", "x".repeat(16));
  }

  @Test
  void simulateKeepsItsNamesAndAnyDescriptionThatIsThere(@TempDir Path data) throws IOException {
    Path own = Files.writeString(data.resolve("README.md"), "Mine.");

    assertThat(ictus("simulate", data, "--seconds", 2).out().strip())
        .endsWith("sub-simulated1/eeg/sub-simulated1_run-001_eeg.edf");
    assertThat(data.resolve("sub-simulated1/eeg/sub-simulated1_run-001_eeg.json"))
        .content()
        .contains("SIMULATED");
    assertThat(data.resolve("dataset_description.json")).content().contains("BIDSVersion");
    assertThat(data.resolve("README")).doesNotExist();
    assertThat(own).hasContent("Mine.");
  }

  private static EegSource oddlyLabelled() {
    Simulator simulator = new Simulator(Scenario.background(32, 12));
    List<String> labels = new ArrayList<>(simulator.format().channels().subList(0, 11));
    labels.addAll(ODD_LABELS);
    return new EegSource() {
      @Override
      public SignalFormat format() {
        return new SignalFormat(labels, 173.61);
      }

      @Override
      public Origin origin() {
        return Origin.SIMULATED;
      }

      @Override
      public Optional<Samples> read() {
        return simulator.read();
      }
    };
  }

  private static void unzip(TestWard ward, String path) throws IOException {
    InputStream body =
        ward.fetch("/api/v1/sessions/" + path, HttpResponse.BodyHandlers.ofInputStream());
    try (ZipInputStream zip = new ZipInputStream(body)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path target = folder.resolve(entry.getName());
        byte[] bytes = zip.readAllBytes();
        if (Files.exists(target)) {
          assertThat(target).as("a file that two exports share").hasBinaryContent(bytes);
        }
        Files.createDirectories(target.getParent());
        Files.write(target, bytes);
      }
    }
  }

  private static List<Path> files(String pattern) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().matches(pattern)).toList();
    }
  }

  private static List<String> firstColumn(Path table) throws IOException {
    return Files.readAllLines(table).stream().skip(1).map(row -> row.split("\t", 2)[0]).toList();
  }
}
