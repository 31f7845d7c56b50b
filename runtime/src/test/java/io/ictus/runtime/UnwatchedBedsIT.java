package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.SessionRecords;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** Beds that would go unwatched without an alert, on a real broker. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class UnwatchedBedsIT {
  /** The two beds wait at the same time. */
  @Test
  void aSessionThatNeverSendsAlertsAndSoDoesASourceThatReturnsAfterItsEnd(TestWard ward) {
    Simulator patient = new Simulator(Scenario.background(51, 70).withSeizure(25, 25));
    SessionRef mute = Acquisition.newRealTimeSession("mute", Origin.SIMULATED);
    SessionRef scanned = Acquisition.newRealTimeSession("scanned", Origin.SIMULATED);
    var unused = ward.producer.send(new SessionRecords(mute, patient.format()).opening());
    ward.publish(scanned, patient, 10);
    awaitOpen(ward, scanned, "NO_SIGNAL");
    end(ward, scanned);

    ward.publish(scanned, patient, 35);
    awaitOpen(ward, scanned, "ICTAL");
    ward.awaitJson(
        "/api/v1/beds/scanned",
        bed ->
            bed.get("state").asText().equals("SEIZURE") && !bed.at("/session/ended").asBoolean());

    assertThat(awaitOpen(ward, mute, "NO_SIGNAL").get("onsetSeconds").asInt()).isZero();
    end(ward, mute);
    unused = ward.producer.send(new SessionRecords(scanned, patient.format()).ending(45 * 256));
    ward.awaitEnd(scanned.getId());
  }

  private static JsonNode awaitOpen(TestWard ward, SessionRef session, String kind) {
    return ward.awaitJson(
            "/api/v1/alerts?open=true&kind=%s&session=%s".formatted(kind, session.getId()),
            json -> !json.path("alerts").isEmpty())
        .at("/alerts/0");
  }

  private static void end(TestWard ward, SessionRef session) {
    String path = "/api/v1/sessions/" + session.getId() + "/end";
    await().atMost(Duration.ofMinutes(1)).until(() -> ward.call("POST", path, "").status() == 204);
    ward.awaitEnd(session.getId());
  }
}
