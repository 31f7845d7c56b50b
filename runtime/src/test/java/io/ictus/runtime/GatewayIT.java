package io.ictus.runtime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.cli.kafka.Role;
import io.ictus.gateway.Gateway;
import io.ictus.gateway.Models;
import io.ictus.gateway.http.AccessRole;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.webhook.AllowList;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.live.Spool;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.MasSpec;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The REST routes, health and metrics, on a real broker with the default model. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class GatewayIT {
  private static final Scenario TWO_SEIZURES = new Scenario(21, 300, 40, 40, 150);

  @TempDir Path folder;
  private static TestWard ward;

  @BeforeAll
  static void start(TestWard shared) {
    ward = shared;
  }

  @Test
  void reviewsSurviveARestart() throws Exception {
    String session = ward.play("ICU 7", new Simulator(TWO_SEIZURES));
    String bed = "/api/v1/beds/ICU%207";
    List<String> ids =
        ward.get("/api/v1/alerts?kind=ICTAL&session=" + session).findValuesAsText("id");
    assertThat(ids).hasSize(2);
    assertThat(ward.get(bed).get("state").asText()).isEqualTo("UNACKNOWLEDGED");

    String missed = "/api/v1/sessions/" + session + "/missed-seizures";
    ward.call("POST", "/api/v1/alerts/" + ids.get(0) + "/acknowledgement", "{'by': 'night desk'}");
    ward.call(
        "PUT",
        "/api/v1/alerts/" + ids.get(0) + "/review",
        "{'verdict': false, 'by': 'day desk', 'note': '=1+1\\t<b>'}");
    ward.call(
        "PUT",
        "/api/v1/alerts/" + ids.get(1) + "/review",
        "{'verdict': true, 'onsetSeconds': 40, 'endSeconds': 80}");
    ward.call("POST", missed, "{'onsetSeconds': 120, 'endSeconds': 132.5}");
    ward.call(
        "DELETE",
        missed
            + "/"
            + ward.call("POST", missed, "{'onsetSeconds': 1, 'endSeconds': 9}")
                .json()
                .get("id")
                .asText(),
        "");
    assertThat(ward.call("POST", missed, "{'onsetSeconds': 290, 'endSeconds': 301}").status())
        .isEqualTo(400);
    List<String> paths =
        List.of(
            bed,
            "/api/v1/alerts?session=" + session,
            "/api/v1/sessions/" + session,
            "/api/v1/sessions?bed=ICU+7");
    List<JsonNode> before = paths.stream().map(ward::get).toList();
    assertThat(before.get(0).get("state").asText()).isEqualTo("ENDED");
    assertThat(before.get(0).at("/burden/seconds").asDouble()).isEqualTo(52.5);
    assertThat(before.get(1).at("/alerts/0/acknowledgement/by").asText()).isEqualTo("night desk");
    ward.restartGateway(null);
    assertThat(paths.stream().map(ward::get)).isEqualTo(before);
  }

  @Test
  void storedSignalIsFoundAtAnyTimeAmongOtherSessionsOfTheBed() {
    ward.play("shared", new Simulator(Scenario.background(23, 100)));
    String session = ward.play("shared", new Simulator(TWO_SEIZURES));
    ward.play("shared", new Simulator(Scenario.background(24, 100)));
    List<Epoch> epochs = new ArrayList<>();
    List<float[]> frames = new ArrayList<>();
    Simulator source = new Simulator(TWO_SEIZURES);
    MasSpec mas = new MasSpec(3);
    SignalPath path = new SignalPath(source.format(), List.of(mas));
    Stream.generate(source::read)
        .takeWhile(Optional::isPresent)
        .forEach(
            block ->
                path.accept(
                    block.get(),
                    window -> {
                      epochs.add(window.epoch());
                      frames.add(mas.unpackAll(List.of(window.images().get(mas.id()))));
                    }));
    String base = "/api/v1/sessions/" + session;
    for (int second :
        IntStream.concat(IntStream.of(0, 299, 298, 100, 101, 99), new Random(1).ints(10, 0, 300))
            .toArray()) {
      JsonNode eeg = ward.get(base + "/eeg?from=" + second + "&to=" + (second + 1));
      assertThat(floats(eeg.at("/epochs/0/microvolts/2")))
          .containsExactly(epochs.get(second).microvolts()[2], within(0.2f));
      assertThat(floats(ward.get(base + "/frames?at=" + (second + 1)).at("/frames/0/values")))
          .containsExactly(frames.get(second), within(0.006f));
      assertThat(ward.get(base + "/scores?from=" + second).findValuesAsText("endSecond"))
          .hasSize(300 - second)
          .startsWith("" + (second + 1));
    }
    JsonNode alert = ward.get("/api/v1/alerts?session=" + session).at("/alerts/0");
    JsonNode around = ward.get("/api/v1/alerts/" + alert.get("id").asText() + "/eeg");
    assertThat(around.get("epochs")).hasSize(30);
    assertThat(around.at("/epochs/10/second").asDouble())
        .isEqualTo(alert.get("onsetSeconds").asDouble());
    assertThat(around.get("derivations")).containsAll(around.get("channels"));
  }

  @Test
  void historyIsPagedAndFilteredAndMistakesAreNamed() {
    SessionRef session = Acquisition.newSession("paged", Origin.REPLAY, null);
    List<String> raised =
        IntStream.range(0, 25)
            .mapToObj(
                i -> ward.raise(session, i % 5 == 0 ? AlertKind.PREICTAL : AlertKind.ICTAL, i))
            .toList();
    ward.awaitJson("/api/v1/alerts?bed=paged", page -> page.get("alerts").size() == 25);
    List<String> listed = new ArrayList<>();
    for (String cursor = ""; cursor != null; ) {
      JsonNode page = ward.get("/api/v1/alerts?bed=paged,other&kind=ictal&limit=7" + cursor);
      listed.addAll(page.findValuesAsText("id"));
      cursor = page.get("next").isNull() ? null : "&cursor=" + page.get("next").asText();
    }
    assertThat(listed)
        .containsExactlyInAnyOrderElementsOf(
            raised.stream().filter(id -> id.contains(":ICTAL")).toList());
    for (String none :
        List.of(
            "origin=LIVE",
            "open=false",
            "acknowledged=true",
            "until=2020-01-01T00:00:00Z",
            "since=2999-01-01T00:00:00Z")) {
      assertThat(ward.get("/api/v1/alerts?bed=paged&" + none).get("alerts")).as(none).isEmpty();
    }
    for (String wrong :
        List.of(
            "beds=paged", "kind=SEIZURE", "limit=0", "cursor=abcd", "since=yesterday", "open=1")) {
      TestWard.Answer answer = ward.call("GET", "/api/v1/alerts?" + wrong, "");
      assertThat(answer.status()).isEqualTo(400);
      assertThat(answer.json().get("error").asText())
          .contains(wrong.substring(0, wrong.indexOf('=')));
    }
    assertThat(ward.call("GET", "/api/v1/alerts/unknown", "").status()).isEqualTo(404);
  }

  @Test
  void aSilentSourceAlertsAndCanBeEndedAndAStoppedStageShowsInHealth() throws Exception {
    SessionRef session = Acquisition.newRealTimeSession("silent", Origin.SIMULATED);
    Simulator source = new Simulator(Scenario.background(25, 100));
    ward.publish(session, source, 5);
    ward.awaitJson(
        "/api/v1/beds/silent", bed -> bed.at("/alerts/0/kind").asText().equals("NO_SIGNAL"));
    assertThat(ward.call("POST", "/api/v1/beds/silent/replays", "").status()).isEqualTo(409);
    assertThat(ward.get("/health").get("status").asText()).isEqualTo("UP");

    ward.stop(Role.MODEL_SERVER);
    ward.publish(session, source, 20);
    JsonNode down =
        ward.awaitJson(
            "/health",
            health ->
                health.at("/pipeline/scoring/lag").asInt() >= 20
                    && health.get("status").asText().equals("DOWN"));
    assertThat(down.get("problems").toString()).contains("scoring").doesNotContain("framing");
    String end = "/api/v1/sessions/" + session.getId() + "/end";
    assertThat(ward.call("POST", end, "").status()).isEqualTo(409);
    ward.start(Role.MODEL_SERVER);
    ward.awaitJson(
        "/health",
        health ->
            health.get("status").asText().equals("UP")
                && health.at("/pipeline/scoring/lag").asInt() == 0);
    ward.awaitJson("/api/v1/beds/silent", bed -> bed.at("/session/seconds").asInt() == 25);
    assertThat(ward.fetch("/metrics", HttpResponse.BodyHandlers.ofString()))
        .contains(
            "ictus_lag_records{stage=\"scoring\"} 0.0",
            "ictus_stage_up{stage=\"framing\"} 1.0",
            "ictus_webhook_deliveries_total")
        .containsPattern("ictus_windows_scored_total\\{origin=\"SIMULATED\"} [1-9]")
        .containsPattern("ictus_alerts_total\\{kind=\"NO_SIGNAL\",origin=\"SIMULATED\"} [1-9]")
        .containsPattern("ictus_latency_seconds_count\\{stage=\"scoring\"} [1-9]");

    await().atMost(Duration.ofMinutes(1)).until(() -> ward.call("POST", end, "").status() == 204);
    ward.awaitEnd(session.getId());
  }

  @Test
  void anUploadIsReplayedByTheBedsOwnModelAndItsPatientsNameReachesNoTopic() throws IOException {
    Path file = folder.resolve("upload.edf");
    EdfWriter.write(
        new Simulator(TWO_SEIZURES), LocalDateTime.of(2020, 1, 1, 0, 0), file, seconds -> {});
    byte[] edf = Files.readAllBytes(file);
    for (int field : new int[] {8, 88}) {
      System.arraycopy("PATIENT-NAME-MARKER".getBytes(UTF_8), 0, edf, field, 19);
    }
    String bed = "/api/v1/beds/uploaded";
    assertThat(ward.call("PUT", bed + "/model", "{'model': 'other'}").json().get("error").asText())
        .contains("[default, spare]");
    ward.call("PUT", bed + "/model", "{'model': 'spare'}");
    // The answer does not wait for the model servers, which learn of the change through Kafka.
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              ward.play("uploaded", new Simulator(Scenario.background(1, 2)));
              return ward.get(bed).at("/latest/model").asText().equals("spare");
            });
    assertThat(ward.call("POST", bed + "/replays", "rubbish").json().get("error").asText())
        .startsWith("not an EDF file");
    String session =
        ward.call("POST", bed + "/replays?speed=max", edf).json().get("session").asText();
    ward.awaitEnd(session);
    assertThat(ward.get(bed).at("/latest/model").asText()).isEqualTo("spare");
    assertThat(ward.get("/api/v1/alerts?session=" + session).findValuesAsText("model"))
        .containsExactly("spare", "spare");
    assertThat(ward.call("DELETE", bed + "/model", "").json().get("model").asText())
        .isEqualTo("default");

    String slow = ward.call("POST", bed + "/replays", edf).json().get("session").asText();
    ward.awaitJson(bed, json -> json.at("/session/id").asText().equals(slow));
    ward.call("POST", "/api/v1/sessions/" + slow + "/end", "");
    ward.awaitEnd(slow);
    assertThat(ward.folder.uploads()).isEmptyDirectory();
    try (Stream<Path> stored = Files.walk(ward.folder.kafka())) {
      List<String> logs = new ArrayList<>();
      for (Path log : stored.filter(one -> one.toString().endsWith(".log")).toList()) {
        logs.add(Files.readString(log, ISO_8859_1));
      }
      assertThat(logs.stream().anyMatch(log -> log.contains(session))).isTrue();
      assertThat(logs.stream().anyMatch(log -> log.contains("NAME-MARKER"))).isFalse();
    }
  }

  @Test
  void theDescriptionsMatchTheRoutesTheirRolesAndTheTopic() throws Exception {
    Set<String> described = new TreeSet<>();
    OpenApi.DOCUMENT
        .get("paths")
        .forEachEntry(
            (path, item) ->
                item.forEachEntry(
                    (method, operation) -> {
                      if (path.startsWith("/api") && operation.has("x-roles")) {
                        described.add(
                            method.toUpperCase(Locale.ROOT)
                                + " "
                                + path
                                + " "
                                + operation
                                    .get("x-roles")
                                    .valueStream()
                                    .map(JsonNode::asText)
                                    .sorted()
                                    .toList());
                      }
                    }));
    var settings =
        new Gateway.Settings(
            List.of(),
            new Models(List.of(), bed -> "", List.of()),
            new AllowList(List.of()),
            folder.resolve("uploads"),
            new Spool.Settings(folder.resolve("spool"), 1));
    try (Gateway gateway =
        new Gateway(ward.broker.cluster(), settings, new SimpleMeterRegistry())) {
      assertThat(
              gateway.routes().stream()
                  .filter(route -> route.right() != Right.NONE)
                  .map(
                      route ->
                          route.method()
                              + " "
                              + route.path()
                              + " "
                              + Stream.of(AccessRole.values())
                                  .filter(route.right()::isHeldBy)
                                  .map(Object::toString)
                                  .sorted()
                                  .toList()))
          .containsExactlyInAnyOrderElementsOf(described);
    }
    assertThat(ward.get("/api/v1/me").get("role").asText()).isEqualTo("admin");
    Stream.of("openapi.yaml", "asyncapi.yaml")
        .forEach(
            file ->
                assertThat(ward.fetch("/api/v1/" + file, HttpResponse.BodyHandlers.ofString()))
                    .startsWith(file.replace(".yaml", ":")));
    JsonNode channel = OpenApi.load("asyncapi.yaml").at("/channels/alerts");
    assertThat(channel.get("address").asText()).isEqualTo(Topic.ALERTS.name());
    assertThat(
            ward.fetch(
                "/api/v1" + channel.at("/messages/alert/payload/schema/$ref").asText().substring(1),
                HttpResponse.BodyHandlers.ofString()))
        .isEqualTo(Alert.getClassSchema().toString());
  }

  private static float[] floats(JsonNode array) {
    return new ObjectMapper().convertValue(array, float[].class);
  }
}
