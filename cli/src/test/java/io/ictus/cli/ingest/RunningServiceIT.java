package io.ictus.cli.ingest;

import static io.ictus.cli.Run.ictus;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.IctusProcess;
import io.ictus.cli.Run;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.Saved;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.runtime.SharedWard;
import io.ictus.runtime.TestWard;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.training.Corpus;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.Folds;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.score.Figures;
import io.ictus.training.score.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The commands that work against a running service. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class RunningServiceIT {
  private static final Saved EEG = Saved.simulated(Scenario.background(51, 70).withSeizure(25, 25));
  private static final String DEVICE = "{'channels': ['C3', 'ECG', 'P3'], 'rateHz': 100}";

  @TempDir Path folder;
  private static TestWard ward;

  @BeforeAll
  static void start(TestWard shared) {
    ward = shared;
  }

  @Test
  void aFollowedFileHoldsItsBedAlertsAndFallsSilentWhenItFails() throws Exception {
    byte[] whole = Files.readAllBytes(EEG.inEveryFormat(folder).get(0));
    Path file = Files.write(folder.resolve("growing.edf"), Arrays.copyOf(whole, 20 * 256));
    Object[] follow = {
      "ingest",
      "edf",
      file,
      "--bed",
      "followed",
      "--bootstrap",
      ward.broker.cluster().bootstrap(),
      "--spool-dir",
      folder.resolve("spool")
    };
    try (IctusProcess source = new IctusProcess(folder, follow)) {
      source.awaitNote("(Publishing) 19 channels");
      assertThat(ictus(follow).err()).contains("followed has a live source already");
      assertThat(ward.call("POST", "/api/v1/beds/followed/sessions", DEVICE).status())
          .isEqualTo(409);
      Files.write(
          file, Arrays.copyOfRange(whole, 20 * 256, whole.length), StandardOpenOption.APPEND);
      source.awaitOutput("ICTAL RAISED");
      ward.awaitJson("/api/v1/beds/followed", bed -> bed.at("/session/seconds").asInt() == 70);
      Files.write(file, new byte[0]);
      assertThat(source.finish().err()).contains("cut short");
    }
    ward.awaitJson(
        "/api/v1/alerts?bed=followed&kind=NO_SIGNAL&open=true",
        json -> json.at("/alerts/0/onsetSeconds").asInt() == 70);
  }

  @Test
  void aFollowedFolderKeepsItsSessionThroughMovesAndACrashUntilThePatientChanges()
      throws Exception {
    byte[] whole = Files.readAllBytes(EEG.inEveryFormat(folder).get(0));
    Path recorder = Files.createDirectory(folder.resolve("recorder"));
    Object[] follow = {
      "ingest",
      "edf",
      recorder,
      "--bed",
      "moving",
      "--bootstrap",
      ward.broker.cluster().bootstrap(),
      "--spool-dir",
      folder.resolve("spool")
    };
    String session;
    try (IctusProcess source = new IctusProcess(folder, follow)) {
      source.awaitNote("(Waiting) for an EDF");
      Files.write(recorder.resolve("1.edf"), part(whole, "Ann", 0, 10));
      source.awaitNote("(Publishing) 19 channels");
      Files.write(recorder.resolve("2.edf"), part(whole, "Ann", 10, 20));
      session = awaitSeconds(20);
    }
    Files.delete(recorder.resolve("1.edf"));
    Files.write(recorder.resolve("2.edf"), part(whole, "Ann", 10, 28));
    Files.write(recorder.resolve("3.edf"), part(whole, "Ann", 28, 50));
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> BedClaim.take(ward.broker.cluster(), "moving"), Optional::isPresent)
        .orElseThrow()
        .close();
    try (IctusProcess source = new IctusProcess(folder, follow)) {
      source.awaitNote("(Continuing) the interrupted session");
      source.awaitOutput("ICTAL RAISED");
      assertThat(awaitSeconds(50)).isEqualTo(session);
      byte[] unscorable = part(whole, "Bob", 50, 52);
      for (int c = 0; c < 19; c++) {
        put(unscorable, 256 + 16 * c, "%-16s".formatted("Grid" + c));
      }
      Files.write(recorder.resolve("4.edf"), unscorable);
      source.awaitNote("(not monitored)");
      ward.awaitJson(
          "/api/v1/alerts?bed=moving&kind=NO_SIGNAL&open=true",
          json -> json.at("/alerts/0/onsetSeconds").asInt() == 50);
      Files.write(recorder.resolve("5.edf"), part(whole, "Bob", 52, 64));
      assertThat(awaitSeconds(12)).isNotEqualTo(session);
      source.awaitOutput("still open when the session ended");
      assertThat(ward.call("POST", "/api/v1/beds/moving/sessions", DEVICE).status()).isEqualTo(409);
      assertThat(source.stop().err()).contains("another patient").doesNotContain("Ann", "Bob");
    }
  }

  /** Returns the id of the session that has reached this length. */
  private static String awaitSeconds(int seconds) {
    return ward.awaitJson(
            "/api/v1/beds/moving", bed -> bed.at("/session/seconds").asInt() == seconds)
        .at("/session/id")
        .asText();
  }

  /** Some seconds of a file of 19 channels at 256 Hz, with their own start in the header. */
  private static byte[] part(byte[] whole, String patient, int from, int to) {
    int header = 20 * 256;
    int record = 19 * 256 * 2;
    byte[] part = Arrays.copyOf(whole, header + (to - from) * record);
    System.arraycopy(whole, header + from * record, part, header, part.length - header);
    put(part, 8, patient);
    put(part, 176, "03.%02d.%02d".formatted(from / 60, from % 60));
    return part;
  }

  private static void put(byte[] bytes, int position, String text) {
    System.arraycopy(text.getBytes(US_ASCII), 0, bytes, position, text.length());
  }

  @Test
  void realSeizuresOfLeftOutSubjectsRaiseAlertsAndTheirBackgroundNone() throws IOException {
    ModelManifest manifest = ModelBundle.open(ModelBundle.DEFAULT).manifest();
    Set<String> leftOut =
        manifest
            .training()
            .get("leftOutSubjects")
            .valueStream()
            .map(JsonNode::asText)
            .collect(Collectors.toSet());
    assertThat(
            Stream.of("subjects", "thresholdSubjects")
                .flatMap(role -> manifest.training().get(role).valueStream())
                .map(JsonNode::asText))
        .isNotEmpty()
        .doesNotContainAnyElementsOf(leftOut);
    List<Recording> recordings =
        Folds.only(
            Datasets.read(
                Stream.of("chbmit", "chbmit-2ch", "siena", "mumtaz", "children")
                    .map(Corpus::path)
                    .toList(),
                warning -> {}),
            leftOut);
    List<Object> files = recordings.stream().<Object>map(Recording::file).toList();
    String bootstrap = ward.broker.cluster().bootstrap();
    List<JsonNode> alerts = decisions(files, "replay", "--speed", "max", "--bootstrap", bootstrap);
    assertThat(alerts).isEqualTo(decisions(files, "detect"));
    List<Outcome> outcomes = new ArrayList<>();
    for (Recording recording : recordings) {
      outcomes.add(
          new Outcome(
              recording,
              alerts.stream()
                  .filter(
                      alert -> Path.of(alert.get("recording").asText()).equals(recording.file()))
                  .filter(alert -> alert.get("kind").asText().equals("ICTAL"))
                  .filter(alert -> alert.get("phase").asText().equals("RAISED"))
                  .map(
                      alert ->
                          new Outcome.Detection(
                              alert.get("atSeconds").asDouble(),
                              new Span(
                                  alert.get("onsetSeconds").asDouble(),
                                  alert.get("atSeconds").asDouble())))
                  .toList()));
    }
    assertThat(Figures.by(Recording::subject, outcomes))
        .filteredOn(subject -> subject.pooled().seizures() > 0)
        .hasSizeGreaterThanOrEqualTo(3)
        .allMatch(subject -> subject.pooled().found() > 0);
    Figures all = Figures.of("", outcomes);
    assertThat(all.pooled().background().count()).isGreaterThan(10);
    assertThat(all.pooled().background().alarmed()).isZero();
    assertThat(Run.parse(all.clipsToJson().toString()))
        .as("the manifest's figures")
        .isEqualTo(manifest.figures().get("leftOutSubjects"));
  }

  private static List<JsonNode> decisions(List<Object> files, Object... command) {
    return ictus(
            Stream.of(List.of(command), List.of("--json"), files).flatMap(List::stream).toArray())
        .decisions();
  }

  @Test
  void alertsSaysSoWhenItSkipsARecord() throws Exception {
    ward.producer
        .send(
            new ProducerRecord<>(
                Topic.ALERTS.name(),
                null,
                System.currentTimeMillis() - 3_600_000,
                "damaged",
                new byte[] {1}))
        .get();
    String next =
        ward.raise(Acquisition.newSession("damaged", Origin.SIMULATED, null), AlertKind.ICTAL, 1);
    ward.producer.flush();
    Run run = ictus("alerts", "--json", "--bootstrap", ward.broker.cluster().bootstrap());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("skipped 1 unreadable record");
    assertThat(run.out()).contains(next);
  }

  @Test
  void aFoldersFilesAreReplayedAsOneSessionAsDetectJoinsThem() throws IOException {
    for (int part = 0; part < 2; part++) {
      EdfWriter.write(
          new Simulator(Scenario.background(part, 20).withSeizure(10 - 10 * part, 10)),
          LocalDateTime.of(2020, 1, 1, 0, 0, 20 * part),
          folder.resolve(part + ".edf"),
          seconds -> {});
    }
    List<JsonNode> replayed =
        ictus(
                "replay",
                folder,
                "--join",
                "--speed",
                "max",
                "--json",
                "--bootstrap",
                ward.broker.cluster().bootstrap())
            .decisions();
    assertThat(replayed)
        .hasSize(2)
        .isEqualTo(ictus("detect", folder, "--join", "--json").decisions());
    assertThat(replayed.get(1).get("atSeconds").asInt()).isEqualTo(40);
  }
}
