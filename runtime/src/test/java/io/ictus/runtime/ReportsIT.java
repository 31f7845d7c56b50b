package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.report.ReportPage;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.schemas.state.TrendStep;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The gateway's reports, on simulated EEG. */
@ExtendWith(SharedWard.class)
class ReportsIT {
  @Test
  void aSessionsReportHasItsSeizureItsVerdictAndAnEntryInTheAudit(TestWard ward) {
    String session =
        ward.play("reported", new Simulator(Scenario.background(5, 45).withSeizure(15, 30)));
    String alert =
        ward.get("/api/v1/alerts?kind=ICTAL&session=" + session).at("/alerts/0/id").asText();
    ward.call(
        "PUT",
        "/api/v1/alerts/" + alert + "/review",
        "{'verdict':true,'by':'Dr <b>','note':'clonic'}");
    String route = "/api/v1/sessions/" + session + "/report";

    HttpResponse<String> page =
        ward.client
            .sendAsync(
                HttpRequest.newBuilder(URI.create(ward.url() + route + "?by=Ann")).build(),
                HttpResponse.BodyHandlers.ofString())
            .join();

    assertThat(page.headers().allValues("Content-Security-Policy"))
        .singleElement()
        .asString()
        .startsWith(ReportPage.POLICY);
    assertThat(page.body())
        .contains(
            "1 electrographic seizure, confirmed",
            "Dr &lt;b&gt;",
            "clonic",
            "<figure",
            "118 of 159",
            "SIMULATED DATA");
    assertThat(ward.get("/api/v1/audit?bed=reported").at("/entries/0").toString())
        .contains("REPORTED", "Ann");
    assertThat(report(ward, route + "?to=10"))
        .contains("no seizure alert in 10 s")
        .doesNotContain("<figure");
    assertThat(report(ward, "/api/v1/beds/reported/report")).contains("1 electrographic seizure");
    for (String query : List.of("?zone=Mars", "?from=9&to=9", "?form=1")) {
      assertThat(ward.call("GET", route + query, "").status()).isEqualTo(400);
    }
  }

  @Test
  void aShiftWithoutEegIsNotAShiftWithoutSeizures(TestWard ward) {
    String stay =
        ward.call("POST", "/api/v1/beds/unrecorded/stay", "{'patient':'<P-7>'}")
            .json()
            .get("id")
            .asText();
    String route = "/api/v1/stays/" + stay + "/report";
    long from = Instant.parse("2020-01-01T19:00:00Z").getEpochSecond();

    assertThat(report(ward, route)).contains("patient &lt;P-7&gt;", "No usable signal");
    assertThat(report(ward, route + "?zone=Europe/Rome&from=" + from + "&to=" + (from + 43_200)))
        .contains("1 Jan 2020 20:00:00 to 2 Jan 2020 08:00:00", "Missing for 12 h", "Not assessed");
    assertThat(ward.call("GET", route + "?from=0", "").status()).isEqualTo(400);
    ward.call("DELETE", "/api/v1/beds/unrecorded/stay", "");
  }

  @Test
  void aSessionThatHasOutlastedItsAlertsSaysSo(TestWard ward) {
    SessionRef ref = Acquisition.newSession("outlasted", Origin.REPLAY, null);
    var unused =
        ward.producer.send(
            Topic.SESSIONS.record(
                ref.getId(), new Session(ref, SessionState.SCORED, 60L, 2L, 60L)));
    ward.awaitEnd(ref.getId());

    assertThat(report(ward, "/api/v1/sessions/" + ref.getId() + "/report"))
        .contains("alerts are no longer kept")
        .doesNotContain("no seizure alert");
  }

  @Test
  void timeInWhichASessionWasEndedIsMissing(TestWard ward) {
    long opened = Instant.now().getEpochSecond() - 7200;
    SessionRef ref =
        new SessionRef("paused", "paused-1", Origin.SIMULATED, 1000 * opened, null, true, 1.0);
    Alert silence =
        Alert.newBuilder()
            .setId("paused-1:NO_SIGNAL:18")
            .setSession(ref)
            .setKind(AlertKind.NO_SIGNAL)
            .setPhase(AlertPhase.CLEARED)
            .setPriority(Priority.MEDIUM)
            .setOnsetSeconds(18)
            .setAtSeconds(18)
            .setEndSeconds(18.0)
            .setReason(ClearReason.SESSION_ENDED)
            .setConfidence(1)
            .setModel("test")
            .build();
    var unused = ward.producer.send(Topic.ALERTS.record("paused", silence));
    for (long end : List.of(20L, 104L)) {
      TrendStep step = new TrendStep(ref.getId(), end, ByteBuffer.allocate(0), 0f);
      unused = ward.producer.send(Topic.TRENDS.record("paused", step));
    }
    Session reopenedAndEnded = new Session(ref, SessionState.SCORED, 38L, 1L, 120L);
    unused = ward.producer.send(Topic.SESSIONS.record(ref.getId(), reopenedAndEnded));
    ward.awaitEnd(ref.getId());
    ward.awaitJson("/api/v1/alerts?session=paused-1", json -> !json.get("alerts").isEmpty());
    ward.awaitJson(
        "/api/v1/sessions/paused-1/trends", json -> json.at("/probability/25").isNumber());

    assertThat(report(ward, "/api/v1/sessions/paused-1/report"))
        .contains("no seizure alert in 38 s", "Missing for 1 min 22 s");
    assertThat(report(ward, "/api/v1/beds/paused/report?from=" + opened))
        .contains("Most of this period could not be assessed", "no usable signal for 1 h 59 min");
  }

  private static String report(TestWard ward, String path) {
    return ward.fetch(path, HttpResponse.BodyHandlers.ofString());
  }
}
