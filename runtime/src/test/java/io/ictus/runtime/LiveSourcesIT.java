package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.example.OfflineDetection;
import io.ictus.example.PushClient;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.Pace;
import io.ictus.ingest.Saved;
import io.ictus.ingest.SessionRecords;
import io.ictus.ingest.live.Spool;
import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.alert.Sensitivity;
import io.ictus.schemas.AlertJson;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Origin;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Pushed sources, the claim on a bed, and the spool, on a real broker. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class LiveSourcesIT {
  private static final Saved EEG = Saved.simulated(Scenario.background(51, 70).withSeizure(25, 25));
  private static final String DEVICE = "{'channels': ['C3', 'ECG', 'P3'], 'rateHz': 100}";

  @TempDir Path folder;
  private static TestWard ward;

  @BeforeAll
  static void start(TestWard shared) {
    ward = shared;
  }

  @Test
  void theExampleClientsBurstsGiveTheAlertOfTheSameEegInAFile() throws Exception {
    Random random = new Random(1);
    List<float[][]> blocks = new ArrayList<>();
    for (int from = 0; from < EEG.rows().size(); from += blocks.get(blocks.size() - 1).length) {
      blocks.add(
          EEG.rows()
              .subList(from, Math.min(EEG.rows().size(), from + 1 + random.nextInt(900)))
              .toArray(float[][]::new));
    }
    String session =
        new PushClient()
            .push(
                ward.url(),
                "pushed",
                Map.of("channels", EEG.labels(), "rateHz", 256, "simulated", true),
                blocks);
    ward.awaitEnd(session);
    JsonNode pushed = ward.get("/api/v1/alerts?kind=ICTAL&session=" + session).at("/alerts/0");
    JsonNode detected =
        TestWard.parse(
            AlertJson.of(
                    OfflineDetection.detect(
                            Files.writeString(folder.resolve("same.csv"), EEG.csv(",")),
                            ChannelMap.NONE,
                            Sensitivity.NORMAL)
                        .get(1))
                .toString());
    Stream.of("onsetSeconds", "endSeconds", "confidence", "channels")
        .forEach(field -> assertThat(pushed.get(field)).isNotNull().isEqualTo(detected.get(field)));
  }

  @Test
  void pushedRepeatsAreDroppedALossMustBeDeclaredAndADeadDeviceGivesUpItsBed() {
    String open = "/api/v1/beds/device/sessions";
    assertThat(ward.call("POST", open, "{'channels': ['1', '2'], 'rateHz': 100}").json().toString())
        .contains("10-20");
    String first = ward.call("POST", open, DEVICE).json().get("session").asText();
    assertThat(push(first, 0, 200, "").json().get("nextSample").asInt()).isEqualTo(200);
    assertThat(push(first, 100, 200, "").json().get("nextSample").asInt()).isEqualTo(300);
    assertThat(push(first, 1000, 200, "").json().get("error").asText())
        .contains("next sample is 300");
    assertThat(
            ward.call(
                    "POST",
                    "/api/v1/sessions/" + first + "/samples",
                    "{'firstSample': 300, 'samples': [[1, 2]]}")
                .status())
        .isEqualTo(400);
    push(first, 1000, 200, ", 'gap': true");
    assertThat(ward.call("POST", open, DEVICE).json().toString())
        .contains("has a live source already");

    ward.awaitJson(
        "/api/v1/alerts?open=true&session=" + first,
        json -> json.at("/alerts/0/onsetSeconds").asInt() == 12);
    assertThat(ward.get("/api/v1/sessions/" + first + "/scores").findValuesAsText("endSecond"))
        .containsExactly("1", "2", "3", "11", "12");
    String second =
        await()
            .pollInterval(Duration.ofSeconds(1))
            .atMost(Duration.ofMinutes(1))
            .until(() -> ward.call("POST", open, DEVICE), answer -> answer.status() == 201)
            .json()
            .get("session")
            .asText();
    push(second, 0, 200, "");
    ward.awaitEnd(first);
    assertThat(push(first, 1200, 1, "").status()).isEqualTo(404);
    assertThat(ward.call("DELETE", "/api/v1/sessions/" + second + "/samples", "").status())
        .isEqualTo(204);
    ward.awaitEnd(second);
  }

  @Test
  void samplesWaitOnDiskWhileTheBrokerIsAwayEvenAcrossARestartOfTheSource() throws Exception {
    Spool.Settings settings = new Spool.Settings(folder.resolve("spool"), 60);
    Simulator source = new Simulator(Scenario.background(52, 1300));
    SessionRecords records =
        new SessionRecords(
            Acquisition.newRealTimeSession("spooled", Origin.SIMULATED), source.format());
    try (DataFolder data = DataFolder.temporary()) {
      Cluster cluster;
      try (Pipeline broker = Pipeline.embed(data, 0)) {
        cluster = broker.cluster();
      }
      try (Producer<String, byte[]> producer = cluster.promptProducer()) {
        // More than the ring holds, so a source that had to wait for the broker would never return.
        try (ChunkPublisher publisher =
            new ChunkPublisher(new Spool(settings, "spooled", source.format(), producer))) {
          new Acquisition(records.session(), source).run(publisher, Pace.UNLIMITED);
        }
        try (Spool again = new Spool(settings, "spooled", source.format(), producer);
            Pipeline broker =
                Pipeline.embed(data, Integer.parseInt(cluster.bootstrap().replaceAll(".*:", "")));
            TopicReader reader = new TopicReader(broker.cluster(), TopicReader.From.BEGINNING)) {
          again.send(records.ending(1301 * 256));
          List<Long> seconds = new ArrayList<>();
          reader.on(Topic.CHUNKS, chunk -> seconds.add(chunk.getFirstSample() / 256));
          while (!seconds.contains(1301L)) {
            reader.poll();
          }
          assertThat(seconds.stream().distinct())
              .containsExactlyElementsOf(LongStream.rangeClosed(0, 1301).boxed().toList());
        }
      }
    }
    assertThat(settings.folder().resolve("spooled")).isDirectoryNotContaining("glob:**.spool");
  }

  private static TestWard.Answer push(String session, int first, int count, String more) {
    String rows =
        IntStream.range(first, first + count)
            .mapToObj(i -> "[" + i % 23 + ", 0, " + i % 7 + "]")
            .collect(Collectors.joining(","));
    return ward.call(
        "POST",
        "/api/v1/sessions/" + session + "/samples",
        "{'firstSample': " + first + ", 'samples': [" + rows + "]" + more + "}");
  }
}
