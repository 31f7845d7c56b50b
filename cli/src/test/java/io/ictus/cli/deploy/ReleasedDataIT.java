package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.schemas.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What releases have stored must open whole. released/README.md says how they were made. */
class ReleasedDataIT {
  private static final Path RELEASED = Path.of("../released/stored");

  @TempDir Path folder;

  static List<Path> releases() throws IOException {
    try (Stream<Path> all = Files.list(RELEASED)) {
      return all.filter(Files::isDirectory).map(Path::toAbsolutePath).toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aSeizureThatAReleaseLeftOpenIsFinishedFromItsStateSpoolAndModel(Path release)
      throws Exception {
    List<JsonNode> expected =
        Files.readAllLines(release.resolve("expected.jsonl")).stream().map(Run::parse).toList();
    org.apache.commons.io.FileUtils.copyDirectory(
        release.resolve("spool").toFile(), folder.resolve("ictus-data/spool").toFile());
    try (DataFolder data = DataFolder.temporary();
        Pipeline broker = Pipeline.embed(data, 0)) {
      restore(
          broker.cluster(),
          Files.readAllLines(release.resolve("topics.jsonl")).stream().map(Run::parse).toList());
      try (Daemon serve =
              Daemon.ictus(
                  folder,
                  "serve",
                  Map.of(),
                  List.of(
                      "serve",
                      "--port",
                      0,
                      "--bootstrap",
                      broker.cluster().bootstrap(),
                      "--model",
                      release.resolve("model"),
                      "--tokens",
                      release.resolve("tokens.txt")));
          Verifier verifier = new Verifier(broker.cluster())) {
        Web web = new Web(serve.awaitOutput("Ward: (\\S+)/ "), "fixture");
        String session = expected.get(0).get("session").asText();
        web.awaitJson("/api/v1/sessions/" + session, json -> json.path("ended").asBoolean());
        assertThat(
                web.awaitJson(
                        "/api/v1/alerts?kind=ICTAL", json -> json.at("/alerts/0").has("endSeconds"))
                    .toString())
            .contains("night desk");
        assertThat(web.awaitJson("/api/v1/webhooks", json -> true).toString()).contains("/fixture");
        assertThat(
                Run.ictus("alerts", "--bootstrap", broker.cluster().bootstrap(), "--json").json())
            .isEqualTo(expected);

        List<Float> scores =
            Files.readAllLines(release.resolve("scores.txt")).stream().map(Float::valueOf).toList();
        await().atMost(Daemon.PATIENCE).until(() -> verifier.scoredSeconds("bed") == scores.size());
        assertThat(verifier.scores("bed"))
            .hasSizeGreaterThan(20)
            .allSatisfy(
                score ->
                    assertThat(score.getIctal())
                        .isCloseTo(scores.get((int) score.getEndSecond() - 1), within(0.01f)));
      }
    }
  }

  private static void restore(Cluster cluster, List<JsonNode> records) throws Exception {
    try (Admin admin = cluster.admin();
        Producer<String, byte[]> producer = cluster.producer()) {
      admin
          .createTopics(
              records.stream()
                  .map(record -> record.get("topic").asText())
                  .filter(topic -> topic.endsWith("-changelog"))
                  .distinct()
                  .map(
                      topic ->
                          new NewTopic(topic, 4, (short) 1)
                              .configs(Map.of("cleanup.policy", "compact")))
                  .toList())
          .all()
          .get();
      for (JsonNode record : records) {
        producer
            .send(
                new ProducerRecord<>(
                    record.get("topic").asText(),
                    record.get("partition").asInt(),
                    record.get("key").asText(),
                    record.get("value").binaryValue()))
            .get();
      }
    }
  }
}
