package io.ictus.cli.serve;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.IctusProcess;
import io.ictus.cli.Run;
import io.ictus.cli.kafka.DataFolder;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.training.data.SimulatedDataset;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The commands that start a broker, as real processes. */
@Timeout(400)
class ServiceIT {
  private static final String KAFKA = "Ready. Kafka: (\\S+)";

  @TempDir Path folder;

  @Test
  void replayStartsItsOwnBrokerAndPrintsWhatDetectDoes() throws IOException, InterruptedException {
    Path file =
        SimulatedDataset.write(
                folder, Scenario.background(1, 120).withSeizure(30, 40), seconds -> {})
            .get(0);
    try (IctusProcess replay =
        new IctusProcess(folder, "replay", file, file, "--speed", "max", "--json")) {
      List<JsonNode> once = ictus("detect", file, "--json").decisions();
      assertThat(replay.finish().decisions())
          .hasSize(4)
          .isEqualTo(Stream.concat(once.stream(), once.stream()).toList());
    }
  }

  @Test
  void theDemoHasAPastAndAlertsWithinItsFirstMinuteOfSignalAndStopsCleanly()
      throws IOException, InterruptedException {
    try (IctusProcess demo =
        new IctusProcess(folder, "demo", "--port", 0, "--json", "--history-hours", 5 / 60.0)) {
      HttpResponse<String> health =
          HttpClient.newHttpClient()
              .send(
                  HttpRequest.newBuilder(URI.create(demo.awaitNote("Health: (\\S+)\\R"))).build(),
                  HttpResponse.BodyHandlers.ofString());
      assertThat(health.statusCode()).isEqualTo(200);
      assertThat(health.body()).contains("\"provider\":\"CPU\"");
      assertThat(
              HttpClient.newHttpClient()
                  .send(
                      HttpRequest.newBuilder(health.uri().resolve("metrics")).build(),
                      HttpResponse.BodyHandlers.ofString())
                  .body())
          .contains("ictus_provider{model=\"default\",provider=\"CPU\"} 1");
      JsonNode past = get(health.uri(), "alerts?kind=ICTAL").at("/alerts/0");
      assertThat(past.get("phase").asText()).isEqualTo("CLEARED");
      assertThat(past.at("/acknowledgement/by").asText()).isEqualTo("Demo (simulated)");
      String session = "sessions/" + past.get("session").asText();
      assertThat(get(health.uri(), session + "/traces?from=60&to=62").get("traces")).isNotEmpty();
      demo.awaitOutput("\"ICTAL\"");
      demo.awaitNote("history is (complete)");
      JsonNode trends = get(health.uri(), session + "/trends?columns=10");
      assertThat(trends.get("probability")).isNotEmpty().allMatch(JsonNode::isNumber);
      assertThat(trends.at("/spectrogram/left")).isNotEmpty().allMatch(JsonNode::isArray);
      assertThat(get(health.uri(), "beds/bed-1/trends?columns=1").get("parts")).hasSize(2);
      assertThat(get(health.uri(), "beds").findValuesAsText("patient"))
          .containsExactlyInAnyOrder("DEMO-1", "DEMO-2", "DEMO-3");
      List<JsonNode> raised =
          demo.stop()
              .out()
              .lines()
              .map(Run::parse)
              .filter(alert -> alert.get("phase").asText().equals("RAISED"))
              .toList();
      assertThat(raised)
          .extracting(
              alert -> alert.get("kind").asText(),
              alert -> alert.get("origin").asText(),
              alert -> alert.get("bed").asText())
          .containsExactly(
              tuple("PREICTAL", "SIMULATED", "bed-1"), tuple("ICTAL", "SIMULATED", "bed-1"));
      assertThat(raised.get(1).get("atSeconds").asDouble()).isBetween(36.0, 55.0);
    }
  }

  @Test
  void aServiceRestartedMidSeizureFinishesTheAlertAndKeepsItsHistory()
      throws IOException, InterruptedException {
    Path file =
        SimulatedDataset.write(
                folder, Scenario.background(1, 120).withSeizure(20, 50), seconds -> {})
            .get(0);
    Object[] serve = {
      "serve", "--data-dir", folder.resolve("data"), "--port", 0, "--kafka-port", 0
    };
    SessionRef session = Acquisition.newSession("replay", Origin.SIMULATED, file);
    try (IctusProcess first = new IctusProcess(folder, serve);
        IctusProcess follower =
            new IctusProcess(folder, "alerts", "--follow", "--data-dir", folder.resolve("data"))) {
      publish(first.awaitNote(KAFKA), session, file, 0, 55 * 256 + 100);
      follower.awaitOutput("ICTAL RAISED");
      follower.stop();
      Run rival = ictus(serve);
      assertThat(rival.status()).isEqualTo(1);
      assertThat(rival.err()).contains("in use by another Ictus");
      first.stop();
    }
    try (IctusProcess second = new IctusProcess(folder, serve)) {
      String bootstrap = second.awaitNote(KAFKA);
      publish(bootstrap, session, file, 55 * 256 + 100, 120 * 256);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> ictus("alerts", "--bootstrap", bootstrap).out().contains("CLEARED"));
      second.stop();
    }
    assertThat(ictus("alerts", "--data-dir", folder.resolve("data"), "--json").decisions())
        .isEqualTo(ictus("detect", file, "--json").decisions());
  }

  @Test
  void aFolderStaysHeldAfterItsHolderHasTriedToClaimItAgain() throws Exception {
    try (DataFolder held = DataFolder.claim(folder.resolve("data")).orElseThrow()) {
      assertThat(DataFolder.claim(folder.resolve("data"))).isEmpty();
      try (IctusProcess rival =
          new IctusProcess(folder, "serve", "--data-dir", "data", "--port", 0, "--kafka-port", 0)) {
        assertThat(rival.finish().err()).contains("in use by another Ictus");
      }
    }
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(ictus("demo", "--port", taken.getLocalPort()).err())
          .contains("port " + taken.getLocalPort(), "--port");
      assertThat(
              ictus(
                      "serve",
                      "--data-dir",
                      folder,
                      "--port",
                      0,
                      "--kafka-port",
                      taken.getLocalPort())
                  .err())
          .contains("port " + taken.getLocalPort(), "--kafka-port");
    }
  }

  /** Publishes part of a file, as anyone's producer could, and leaves the session open. */
  private static JsonNode get(URI server, String path) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(server.resolve("/api/v1/" + path)).build();
    return Run.parse(
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body());
  }

  private static void publish(String bootstrap, SessionRef session, Path file, int from, int to)
      throws IOException {
    try (EdfSource source = EdfSource.open(file);
        Producer<String, byte[]> producer = new Cluster(bootstrap).producer()) {
      for (long first = from; first < to; first += 1000) {
        ByteBuffer samples = Microvolts.pack(source.read(first, (int) Math.min(1000, to - first)));
        var unused =
            producer.send(
                Topic.CHUNKS.record(
                    session.getBed(),
                    new Chunk(session, source.format().channels(), 256.0, first, samples, false)));
      }
    }
  }
}
