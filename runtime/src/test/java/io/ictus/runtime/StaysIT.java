package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedWard.class)
class StaysIT {
  private static final String API = "/api/v1";
  private static final String BEDS = API + "/beds/";

  @Test
  void aPatientsSeizuresAndModelFollowThemAndTheirBedsLeaveThePage(TestWard ward) {
    String code = "患者 <b>7</b>";
    String stay = admit(ward, "stay-a", code).json().get("id").asText();
    ward.call("PUT", BEDS + "stay-a/model", "{'model': 'spare'}");
    assertThat(ward.get(API + "/beds").get("awaiting").findValuesAsText("id")).contains(stay);

    // The patient is unplugged after 400 s of seizure, and then moved.
    SessionRef first = seize(ward, "stay-a", 900, 400);
    ward.awaitJson(alerts(first, "NO_SIGNAL"), json -> !json.get("alerts").isEmpty());
    ward.awaitJson(BEDS + "stay-a", json -> json.get("session").get("seconds").asInt() == 430);

    assertThat(
            ward.call("POST", BEDS + "stay-a/stay/move", "{'bed': 'stay-b', 'by': 'porter'}")
                .status())
        .isEqualTo(200);
    ward.awaitEnd(first.getId());
    assertThat(ward.get(BEDS + "stay-a").get("state").asText()).isEqualTo("UNACKNOWLEDGED");
    assertThat(ward.call("DELETE", BEDS + "stay-a", "").status()).isEqualTo(409);
    acknowledgeAll(ward, first);
    assertThat(ward.call("GET", BEDS + "stay-a", "").status()).isEqualTo(404);
    assertThat(ward.get(BEDS + "stay-a/model").get("model").asText()).isEqualTo("default");
    assertThat(ward.get(BEDS + "stay-b/model").get("model").asText()).isEqualTo("spare");

    SessionRef second = seize(ward, "stay-b", 430, 400);
    ward.awaitJson(alerts(second, "STATUS_EPILEPTICUS"), json -> !json.get("alerts").isEmpty());
    send(ward, Sessions.endMarker(second));
    ward.awaitEnd(second.getId());
    JsonNode bed = ward.get(BEDS + "stay-b");
    assertThat(bed.at("/stay/patient").asText()).isEqualTo(code);
    assertThat(bed.at("/burden/seizures").asInt()).isEqualTo(2);
    assertThat(
            ward.get(API + "/stays/" + stay + "/trends").get("parts").findValuesAsText("session"))
        .containsExactly(first.getId(), second.getId());

    acknowledgeAll(ward, second);
    assertThat(ward.call("DELETE", BEDS + "stay-b/stay?by=registrar", "").status()).isEqualTo(204);
    assertThat(ward.call("GET", BEDS + "stay-b", "").status()).isEqualTo(404);
    assertThat(ward.get(BEDS + "stay-b/model").get("model").asText()).isEqualTo("default");
    assertThat(ward.get(API + "/audit?stay=" + stay).findValuesAsText("action"))
        .containsExactly(
            "DISCHARGED", "ACKNOWLEDGED", "ACKNOWLEDGED", "ACKNOWLEDGED", "MOVED", "ADMITTED");
    JsonNode found =
        ward.get(
            API + "/stays?open=false&patient=" + URLEncoder.encode(code, StandardCharsets.UTF_8));
    assertThat(found.at("/stays/0/beds").findValuesAsText("bed"))
        .containsExactly("stay-a", "stay-b");
    for (String open : List.of("/health", "/metrics")) {
      assertThat(ward.fetch(open, HttpResponse.BodyHandlers.ofString()).toString())
          .doesNotContain("患者");
    }
  }

  @Test
  void anExportIsAuditedAndABedWithoutAStayCanBeRemoved(TestWard ward) {
    String session = ward.play("stay-none", new Simulator(Scenario.background(5, 12)));
    ward.fetch(
        API + "/sessions/" + session + "/export?by=neurologist",
        HttpResponse.BodyHandlers.discarding());
    assertThat(ward.call("DELETE", BEDS + "stay-none/stay", "").status()).isEqualTo(404);
    assertThat(ward.call("DELETE", BEDS + "stay-none?by=technician", "").status()).isEqualTo(204);

    assertThat(ward.call("GET", BEDS + "stay-none", "").status()).isEqualTo(404);
    JsonNode audit = ward.get(API + "/audit?bed=stay-none");
    assertThat(audit.findValuesAsText("action")).containsExactly("REMOVED", "EXPORTED");
    assertThat(audit.findValuesAsText("by")).containsExactly("technician", "neurologist");
  }

  @Test
  void ofAdmissionsToOneBedAtOnceOneWins(TestWard ward) {
    List<CompletableFuture<TestWard.Answer>> answers =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> admit(ward, "stay-race", "racer " + i),
                        task -> new Thread(task).start()))
            .toList();
    assertThat(answers)
        .extracting(answer -> answer.join().status())
        .containsExactlyInAnyOrder(201, 409, 409, 409, 409, 409);
    String winner = ward.get(BEDS + "stay-race/stay").get("patient").asText();
    assertThat(admit(ward, "stay-other", winner).status()).isEqualTo(409);
    assertThat(ward.call("DELETE", BEDS + "stay-race/stay", "").status()).isEqualTo(204);
    assertThat(ward.get(API + "/audit?bed=stay-race").get("entries")).hasSize(2);
  }

  @Test
  void aCodeIsOneVisibleLineOfAnyScript(TestWard ward) {
    for (String bad :
        List.of("", " ", "\\u00a0\\u200b", "a\\nb", "a\\u0000", "\\ud800", "x".repeat(65))) {
      assertThat(admit(ward, "stay-code", bad).status()).as(bad).isEqualTo(400);
    }
    for (String good : List.of("𠀀".repeat(64), "مريض-٧")) {
      assertThat(admit(ward, "stay-code", good).json().get("patient").asText()).isEqualTo(good);
      ward.call("DELETE", BEDS + "stay-code/stay", "");
    }
  }

  private static TestWard.Answer admit(TestWard ward, String bed, String code) {
    return ward.call("POST", BEDS + bed + "/stay", "{'patient': '" + code + "', 'by': 'nurse'}");
  }

  /** Scores a seizure and then 30 s of calm, in a session that opened some seconds ago. */
  private static SessionRef seize(TestWard ward, String bed, int ago, int seconds) {
    long opened = System.currentTimeMillis() - 1000L * ago;
    SessionRef session = new SessionRef(bed, bed + "-1", Origin.SIMULATED, opened, null, true, 1.0);
    for (long second = 1; second <= seconds + 30; second++) {
      send(
          ward,
          new Score(
              session,
              second,
              "default",
              second <= seconds ? 1f : 0f,
              Map.of(),
              false,
              null,
              null));
    }
    return session;
  }

  private static void acknowledgeAll(TestWard ward, SessionRef session) {
    for (JsonNode alert : ward.get(alerts(session, "ICTAL,STATUS_EPILEPTICUS")).get("alerts")) {
      ward.call("POST", API + "/alerts/" + alert.get("id").asText() + "/acknowledgement", "{}");
    }
  }

  private static String alerts(SessionRef session, String kinds) {
    return API + "/alerts?session=" + session.getId() + "&kind=" + kinds;
  }

  private static void send(TestWard ward, Score score) {
    var unused = ward.producer.send(Topic.SCORES.record(score.getSession().getBed(), score));
  }
}
