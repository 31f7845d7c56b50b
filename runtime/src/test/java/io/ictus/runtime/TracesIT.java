package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.kafka.Role;
import io.ictus.gateway.archive.Archive;
import io.ictus.gateway.archive.SeizureKeeper;
import io.ictus.gateway.state.AlertRecord;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.WardState;
import io.ictus.ingest.edf.EdfPlan;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.read.Annotation;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Traces, other channels and annotations through the gateway, and the EEG that outlives its topic.
 */
@Timeout(300)
@ExtendWith(SharedWard.class)
class TracesIT {
  private static final int RATE_HZ = 128;
  private static final SignalFormat FORMAT = new SignalFormat(List.of("C3", "P3", "ECG"), RATE_HZ);

  private static final long STARTED_MILLIS = System.currentTimeMillis() - 1000;

  private static TestWard ward;

  @BeforeAll
  static void start(TestWard shared) {
    ward = shared;
  }

  @Test
  void anUploadShowsItsEcgStartAndAnnotationsAndBadParametersAreRefused() throws IOException {
    String session = "/api/v1/sessions/" + upload("traces-upload", 5);
    assertThat(
            ward.awaitJson(session + "/annotations", json -> !json.path("annotations").isEmpty())
                .toString())
        .contains(
            "\"start\":\"2076-11-07T13:43:04\"",
            "{\"onsetSeconds\":2.5,\"durationSeconds\":1.0,\"text\":\"<b>eyes open\"}");
    JsonNode page =
        ward.awaitJson(
            session + "/traces?from=1&to=7&lowHz=0&highHz=0&montage=average",
            json -> json.at("/traces/2/values/511").isNumber());
    assertThat(page.get("montage").asText()).isEqualTo("recorded");
    assertThat(page.findValuesAsText("kind")).containsExactly("EEG", "EEG", "ECG");
    for (int c = 0; c < 3; c++) {
      JsonNode values = page.get("traces").get(c).get("values");
      assertThat(values).hasSize(6 * RATE_HZ);
      for (int i = 0; i < 4 * RATE_HZ; i++) {
        assertThat(values.get(i).asDouble()).isCloseTo(value(c, RATE_HZ + i), within(0.06));
      }
      assertThat(values.get(4 * RATE_HZ).isNull()).isTrue();
    }
    assertThat(ward.get(session + "/traces?from=100").get("traces")).isEmpty();
    for (String bad :
        List.of(
            "to=61&from=0",
            "to=1&from=2",
            "montage=banana",
            "lowHz=-1",
            "lowHz=NaN",
            "lowHz=0.001",
            "highHz=1",
            "notchHz=55",
            "gain=7")) {
      TestWard.Answer answer = ward.call("GET", session + "/traces?" + bad, "");
      assertThat(answer.status()).as(bad).isEqualTo(400);
      assertThat(answer.json().get("error").asText()).contains(bad.replaceFirst("=.*", ""));
    }
  }

  @Test
  void aDeviceShowsItsEcg() {
    String session =
        "/api/v1/sessions/"
            + ward.call(
                    "POST",
                    "/api/v1/beds/traces-device/sessions",
                    "{'channels': ['C3', 'ECG', 'P3'], 'rateHz': 16, 'unit': 'mV'}")
                .json()
                .get("session")
                .asText();
    ward.call(
        "POST",
        session + "/samples",
        "{'firstSample': 0, 'samples': [" + "[0, 2, 0],".repeat(20) + "[0, -1, 0]]}");
    ward.call("DELETE", session + "/samples", "");
    JsonNode page =
        ward.awaitJson(
            session + "/traces?from=1&to=2&lowHz=0",
            json -> json.at("/traces/2/values/0").isNumber());
    assertThat(page.at("/traces/2/values").toString())
        .startsWith("[2000.0,2000.0,2000.0,2000.0,-1000.0,null");
  }

  @Test
  void theSignalRoundSeizuresIsCopiedOnceAndOutlivesTheRawEeg() throws Exception {
    String bed = "traces-kept";
    String id = upload(bed, 200);
    String session = "/api/v1/sessions/" + id;
    JsonNode opened = ward.get(session);
    SessionRef ref =
        new SessionRef(
            bed,
            id,
            Origin.SIMULATED,
            Instant.parse(opened.get("openedAt").asText()).toEpochMilli(),
            null,
            false,
            1.0);
    Cluster cluster = ward.broker.cluster();

    ward.stop(Role.GATEWAY);
    Alert alert =
        Alert.newBuilder()
            .setId(id + ":kept")
            .setSession(ref)
            .setKind(AlertKind.ICTAL)
            .setPhase(AlertPhase.CLEARED)
            .setPriority(Priority.LOW)
            .setOnsetSeconds(10)
            .setAtSeconds(25)
            .setEndSeconds(20.0)
            .setConfidence(1)
            .setModel("test")
            .build();
    ward.producer.send(Topic.ALERTS.record(bed, alert)).get();
    WardState state = new WardState(0);
    state.add(new AlertRecord(alert, 0, 0, System.currentTimeMillis()));
    try (Follower follower = new Follower(cluster);
        Archive archive = new Archive(cluster);
        SeizureKeeper second = new SeizureKeeper(cluster, archive, state.sessions(), follower)) {
      follower.follow(
          Topic.SESSIONS,
          stored -> stored.ifPresent(one -> state.sessions().add(one, stored.timestampMillis())));
      follower.start();
      ward.start(Role.GATEWAY);
      second.add(alert);
      second.start();
      awaitKept(id, 80);
    }
    assertThat(
            ward.call(
                    "POST",
                    session + "/missed-seizures",
                    "{'onsetSeconds': 170, 'endSeconds': 180, 'by': 'me'}")
                .status())
        .isEqualTo(201);
    awaitKept(id, 80 + 90);
    assertThat(copiedSamples(id)).isEqualTo(2 * (80 + 90) * RATE_HZ);

    List<String> paths =
        List.of(
            session + "/traces?from=5&to=65",
            session + "/traces?from=150&to=200",
            session + "/eeg?from=150&to=170",
            "/api/v1/alerts/" + alert.getId() + "/eeg");
    List<JsonNode> before = paths.stream().map(ward::get).toList();
    assertThat(before.get(0).findValuesAsText("kind")).contains("ECG");
    // The first page is then made of both copies and originals.
    deleteUntil(id, 30);
    assertThat(paths.stream().map(ward::get).toList()).isEqualTo(before);
    deleteUntil(id, 200);
    assertThat(paths.stream().map(ward::get).toList()).isEqualTo(before);
    assertThat(ward.get(session + "/traces?from=85&to=105").get("traces")).isEmpty();
    JsonNode edge = ward.get(session + "/traces?from=79&to=81").at("/traces/0/values");
    assertThat(edge.get(RATE_HZ - 1).isNumber() && edge.get(RATE_HZ).isNull()).isTrue();
  }

  private static String upload(String bed, int seconds) throws IOException {
    float[][] values = new float[3][seconds * RATE_HZ];
    for (int c = 0; c < values.length; c++) {
      for (int i = 0; i < values[c].length; i++) {
        values[c][i] = value(c, i);
      }
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    new EdfWriter(
            file,
            new EdfPlan(
                FORMAT,
                values[0].length,
                LocalDateTime.parse("2076-11-07T13:43:04"),
                true,
                Collections.nCopies(3, new EdfPlan.Range(-100, 100)),
                List.of(new Annotation(2.5, 1.0, "<b>eyes open"))))
        .append(new Samples(0, values));
    String id =
        ward.call("POST", "/api/v1/beds/" + bed + "/replays?speed=max", file.toByteArray())
            .json()
            .get("session")
            .asText();
    ward.awaitEnd(id);
    return id;
  }

  /** Noise, which raises no seizure alert. */
  private static float value(int channel, int sample) {
    return new SplittableRandom(3L * sample + channel).nextInt(-300, 300) / 10f;
  }

  private static void awaitKept(String id, long seconds) {
    long[] kept = {0};
    try (TopicReader reader = new TopicReader(ward.broker.cluster(), TopicReader.From.BEGINNING)) {
      reader.on(
          Topic.NOTES,
          notes ->
              notes
                  .getKept()
                  .filter(one -> notes.getSession().equals(id))
                  .ifPresent(one -> kept[0] += one.getToSecond() - one.getFromSecond()));
      while (kept[0] < seconds || !reader.isCaughtUp()) {
        reader.poll();
      }
    }
    assertThat(kept[0]).isEqualTo(seconds);
  }

  /** Counts those of the first channel of EEG, and those of the ECG. */
  private static long copiedSamples(String id) {
    return chunks(Topic.SEIZURE_CHUNKS, id).stream()
        .mapToLong(one -> Microvolts.unpack(one.value())[0].length)
        .sum();
  }

  private static void deleteUntil(String id, int second) throws Exception {
    try (Admin admin = ward.broker.cluster().admin()) {
      for (Topic<Chunk> topic : List.of(Topic.CHUNKS, Topic.OTHER_CHANNELS)) {
        var last =
            chunks(topic, id).stream()
                .filter(one -> one.value().getFirstSample() < (long) second * RATE_HZ)
                .reduce((a, b) -> b)
                .orElseThrow();
        admin
            .deleteRecords(
                Map.of(
                    new TopicPartition(topic.name(), last.partition()),
                    RecordsToDelete.beforeOffset(last.offset() + 1)))
            .all()
            .get();
      }
    }
  }

  private static List<TopicReader.Stored<Chunk>> chunks(Topic<Chunk> topic, String id) {
    List<TopicReader.Stored<Chunk>> found = new ArrayList<>();
    try (TopicReader reader = new TopicReader(ward.broker.cluster(), TopicReader.From.BEGINNING)) {
      reader.onStored(
          topic,
          stored -> {
            if (stored.value() != null && stored.value().getSession().getId().equals(id)) {
              found.add(stored);
            }
          });
      reader.skipTo(topic, STARTED_MILLIS);
      while (!reader.isCaughtUp()) {
        reader.poll();
      }
    }
    return found;
  }
}
