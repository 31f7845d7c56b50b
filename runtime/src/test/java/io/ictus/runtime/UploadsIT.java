package io.ictus.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.ingest.Saved;
import io.ictus.ingest.SavedFormats;
import io.ictus.ingest.simulator.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Uploads of every kind of file, with corrections, and uploads that do not reach their end. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class UploadsIT {
  private static final Saved EEG = Saved.simulated(Scenario.background(71, 4));

  @TempDir Path folder;
  private static TestWard ward;

  @BeforeAll
  static void start(TestWard shared) {
    ward = shared;
  }

  @Test
  void everyFormatIsScoredAloneOrZippedWithItsSideFiles() throws IOException {
    List<Path> recordings = new ArrayList<>(EEG.inEveryFormat(folder));
    recordings.addAll(SavedFormats.inNativeFormats(EEG, folder));
    Path packed = Files.createDirectory(folder.resolve("packed"));
    recordings.add(SavedFormats.gzip(folder.resolve("a.edf"), packed));
    for (Path recording : recordings) {
      Path file =
          SavedFormats.partsOf(recording).size() > 1
              ? SavedFormats.zip(recording, packed)
              : recording;
      JsonNode session = play("", Files.readAllBytes(file));
      assertThat(session.get("seconds").asInt()).as("%s", file).isEqualTo(4);
      assertThat(session.has("failure")).as("%s", session).isFalse();
      assertThat(session.toString()).doesNotContain(SavedFormats.PATIENT);
    }
    assertThat(refusal("", Files.readAllBytes(folder.resolve("p16.lay"))))
        .contains("zip it with its side files");
  }

  @Test
  void aBareTableTakesARateAUnitAndNames() throws IOException {
    byte[] bare =
        EEG.csv(" ").replaceFirst(".*\n", "").replaceAll("(?m)^\\S+ ", "").getBytes(UTF_8);
    assertThat(refusal("", bare))
        .contains("the rate option")
        .doesNotContain("--rate", ward.folder.uploads().toString());
    assertThat(refusal("&rate=256", bare)).contains("the channelMap option");
    assertThat(refusal("&rate=fast", bare)).contains("rate is \"fast\"");
    assertThat(refusal("&rate=256&unit=ohm", bare)).contains("ohm");
    Path serversFile = Files.writeString(folder.resolve("map"), "1=C3\n2=P3\n");
    assertThat(refusal("&rate=256&channelMap=" + serversFile, bare)).contains("as in 1=C3");

    JsonNode session = play("&rate=128&unit=V&channelMap=1=C3,2=P3", bare);
    assertThat(session.get("seconds").asInt()).isEqualTo(8);
    assertThat(session.get("warnings").toString())
        .contains("implausible for EEG", "the unit option");
    assertThat(
            ward.get("/api/v1/sessions/" + session.get("id").asText() + "/eeg")
                .get("derivations")
                .toString())
        .contains("C3-P3");
  }

  @Test
  void anUploadThatFailsOrIsStoppedSaysSoEvenAfterARestart() throws Exception {
    float[] absurd = EEG.rows().get(0).clone();
    absurd[0] = 1e20f;
    List<float[]> rows = new ArrayList<>(EEG.rows());
    rows.set(3 * 256 + 5, absurd);
    JsonNode failed = play("", new Saved(EEG.labels(), 256, rows).xdf(i -> i / 256.0));
    assertThat(failed.get("failure").asText())
        .startsWith("the replay failed after 3 of 4 s: ")
        .contains("not a measurement");

    byte[] minute = Saved.simulated(Scenario.background(72, 60)).xdf(i -> i / 256.0);
    String stopped =
        "/api/v1/sessions/"
            + ward.call("POST", "/api/v1/beds/stopped/replays", minute)
                .json()
                .get("session")
                .asText();
    assertThat(
            ward.awaitJson(stopped, session -> session.path("seconds").asInt() > 0).has("failure"))
        .isFalse();
    ward.restartGateway(null);
    assertThat(
            ward.awaitJson("/api/v1/beds/stopped", bed -> bed.at("/session/ended").asBoolean())
                .at("/session/failure")
                .asText())
        .isEqualTo("the replay was stopped before the end of its 60 s");
    assertThat(ward.get("/api/v1/sessions/" + failed.get("id").asText())).isEqualTo(failed);
  }

  private static JsonNode play(String parameters, byte[] file) {
    TestWard.Answer answer =
        ward.call("POST", "/api/v1/beds/uploads/replays?speed=max" + parameters, file);
    assertThat(answer.status()).as("%s", answer.json()).isEqualTo(202);
    return ward.awaitJson(
        "/api/v1/sessions/" + answer.json().get("session").asText(),
        session -> session.path("ended").asBoolean());
  }

  private static String refusal(String parameters, byte[] file) {
    TestWard.Answer answer =
        ward.call("POST", "/api/v1/beds/uploads/replays?speed=max" + parameters, file);
    assertThat(answer.status()).isEqualTo(400);
    return answer.json().get("error").asText();
  }
}
