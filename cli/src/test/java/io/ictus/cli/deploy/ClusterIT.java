package io.ictus.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.cli.SoakOnly;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.model.server.AlertTopology;
import io.ictus.model.server.ModelServer;
import io.ictus.schemas.Cluster;
import io.ictus.stream.FramingTopology;
import io.ictus.training.data.SimulatedDataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The Kubernetes manifests as processes, on three brokers that ask for TLS and SASL. One of
 * everything is killed mid-seizure.
 */
class ClusterIT {
  private static final int BROKERS = 3;
  private static final int INSTANCES = 2;

  private static final String PASSWORD = "only-for-this-test";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  /** One on each partition. */
  private static final List<String> BEDS =
      IntStream.range(0, 4)
          .mapToObj(
              partition ->
                  IntStream.range(1, 99)
                      .mapToObj(n -> "bed-" + n)
                      .filter(
                          bed ->
                              (org.apache.kafka.common.utils.Utils.murmur2(bed.getBytes(UTF_8)) & 3)
                                  == partition)
                      .findFirst()
                      .orElseThrow())
          .toList();

  @TempDir Path folder;

  @Test
  @SoakOnly
  void theManifestsScoreEveryBedOnASecuredCluster() throws Exception {
    Path file =
        SimulatedDataset.write(
                folder, Scenario.background(9, 120).withSeizure(20, 60), seconds -> {})
            .get(0);
    try (Deployment ward = new Deployment(folder)) {
      Cluster cluster = startBrokers(ward);
      List<String> probes = startManifests(ward);
      try (Admin admin = cluster.admin();
          Producer<String, byte[]> producer = cluster.producer()) {
        for (String name : probes) {
          ward.get(name).awaitOutput("(Ready)");
        }
        await().atMost(Daemon.PATIENCE).until(() -> allShareTheBeds(admin));
        for (String name : probes) {
          ward.web(name).awaitJson("/health/ready", ready -> true);
        }
        Set<String> topics = admin.listTopics().names().get();
        assertThat(topics).anyMatch(topic -> topic.endsWith("-changelog"));
        assertThat(admin.describeTopics(topics).allTopicNames().get().values())
            .allSatisfy(topic -> assertThat(topic.partitions().get(0).replicas()).hasSize(BROKERS));

        try (Verifier verifier = new Verifier(cluster)) {
          List<Feed> feeds = BEDS.stream().map(bed -> new Feed(file, bed, producer)).toList();
          feed(feeds, 45);
          await().atMost(Daemon.PATIENCE).until(() -> BEDS.stream().allMatch(verifier::isSeizing));
          feed(feeds, 60);
          killOneOfEverything(ward, feeds, verifier);
          ward.web("gateway-" + INSTANCES)
              .awaitJson(
                  "/api/v1/alerts?kind=ICTAL&open=true",
                  json -> json.get("alerts").size() == BEDS.size());
          feed(feeds, 120);
          for (String bed : BEDS) {
            verifier.check(bed, file);
          }
        }
      }
      Path client = folder.resolve("secrets/ictus/kafka.properties");
      Object[] alerts = {"alerts", "--bootstrap", cluster.bootstrap(), "--kafka-config", client};
      assertThat(Run.ictus(alerts).out()).contains("ICTAL RAISED");
      Files.writeString(
          client,
          Files.readString(client).replace("password=\"" + PASSWORD, "password=\"mistyped"));
      assertThat(Run.ictus(alerts).err())
          .contains("Authentication failed")
          .doesNotContain("mistyped");
    }
  }

  private static void killOneOfEverything(Deployment ward, List<Feed> feeds, Verifier verifier)
      throws IOException {
    Stream.of("kafka-1", "stream-processor-1", "model-server-1", "gateway-1").forEach(ward::kill);
    long start = System.nanoTime();
    feed(feeds, 61);
    await()
        .atMost(Daemon.PATIENCE)
        .until(
            () -> {
              ward.requireAlive();
              return BEDS.stream().allMatch(bed -> verifier.scoredSeconds(bed) == 61);
            });
    System.out.printf(
        Locale.ROOT, "every bed had moved over after %.1f s%n", (System.nanoTime() - start) / 1e9);
  }

  private Cluster startBrokers(Deployment ward) throws Exception {
    Path keys = folder.resolve("broker.p12");
    try (Daemon keytool =
        new Daemon(
            folder,
            "keytool",
            Map.of(),
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool"),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=kafka",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                keys,
                "-storepass",
                PASSWORD))) {
      assertThat(keytool.awaitStatus()).as(keytool::output).isZero();
    }
    for (int node = 1; node <= BROKERS; node++) {
      Map<String, String> settings = new TreeMap<>();
      settings.put("node.id", Integer.toString(node));
      settings.put("process.roles", "broker,controller");
      settings.put("log.dirs", folder.resolve("kafka-" + node).toString());
      settings.put(
          "listeners",
          Stream.of("SASL_SSL", "PLAINTEXT", "CONTROLLER")
              .map(listener(ward, node))
              .collect(Collectors.joining(",")));
      settings.put(
          "listener.security.protocol.map",
          "SASL_SSL:SASL_SSL,PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
      settings.put("controller.listener.names", "CONTROLLER");
      settings.put(
          "controller.quorum.voters",
          IntStream.rangeClosed(1, BROKERS)
              .mapToObj(n -> n + "@" + ward.address("CONTROLLER" + n))
              .collect(Collectors.joining(",")));
      settings.put("sasl.enabled.mechanisms", "PLAIN");
      settings.put(
          "listener.name.sasl_ssl.plain.sasl.jaas.config",
          LOGIN + "user_ictus=\"" + PASSWORD + "\";");
      settings.put("ssl.keystore.location", keys.toString());
      settings.put("ssl.keystore.password", PASSWORD);
      Stream.of("offsets.topic.replication.factor", "transaction.state.log.replication.factor")
          .forEach(key -> settings.put(key, Integer.toString(BROKERS)));
      settings.put("transaction.state.log.min.isr", Integer.toString(Math.min(2, BROKERS)));
      settings.put("offsets.topic.num.partitions", "3");
      settings.put("transaction.state.log.num.partitions", "3");
      settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
      settings.put("log.cleaner.dedupe.buffer.size", "2097152");
      ward.add(Daemon.kafka(folder, "kafka-" + node, settings));
    }
    Map<String, String> client =
        Map.of(
            "security.protocol",
            "SASL_SSL",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            LOGIN + "username=\"ictus\" password=\"" + PASSWORD + "\";",
            "ssl.truststore.location",
            keys.toString(),
            "ssl.truststore.password",
            PASSWORD);
    Files.write(
        folder.resolve("secrets/ictus/kafka.properties"),
        client.entrySet().stream().map(Object::toString).toList());
    Cluster cluster =
        new Cluster(
            IntStream.rangeClosed(1, BROKERS)
                .mapToObj(n -> ward.address("SASL_SSL" + n))
                .collect(Collectors.joining(",")),
            client);
    ward.place("kafka:9093", cluster.bootstrap());
    try (Admin admin = cluster.admin()) {
      await()
          .atMost(Daemon.PATIENCE)
          .ignoreExceptions()
          .until(() -> admin.describeCluster().nodes().get().size() == BROKERS);
    }
    return cluster;
  }

  private static Function<String, String> listener(Deployment ward, int node) {
    return name -> name + "://" + ward.address(name + node);
  }

  /** Returns the names of the processes. Their one variable asks for a GPU, and is left out. */
  private List<String> startManifests(Deployment ward) throws IOException {
    List<JsonNode> documents = Deployment.yaml("kubernetes/ictus.yaml");
    List<String> names = new ArrayList<>();
    for (JsonNode document : documents) {
      JsonNode container = document.at("/spec/template/spec/containers/0");
      for (int replica = 1;
          replica <= Math.min(INSTANCES, document.at("/spec/replicas").asInt());
          replica++) {
        String name = document.at("/spec/template/metadata/labels/role").asText() + "-" + replica;
        assertThat(container.findValuesAsText("path")).containsOnly("/health/ready");
        Files.writeString(
            folder.resolve(name + "-ictus.conf"),
            ward.local(name, documents.get(0).at("/data/ictus.conf").asText())
                .replace("replicas = 3", "replicas = " + BROKERS));
        ward.serve(
            name, Map.of(), container.get("args").valueStream().map(JsonNode::asText).toList());
        names.add(name);
      }
    }
    return names;
  }

  private static boolean allShareTheBeds(Admin admin)
      throws ExecutionException, InterruptedException {
    return admin
        .describeConsumerGroups(
            List.of(FramingTopology.APPLICATION, ModelServer.GROUP, AlertTopology.APPLICATION))
        .all()
        .get()
        .values()
        .stream()
        .allMatch(
            group ->
                group.members().stream()
                        .filter(
                            member ->
                                member.assignment().topicPartitions().size()
                                    == BEDS.size() / INSTANCES)
                        .count()
                    == INSTANCES);
  }

  private static void feed(List<Feed> feeds, int endSecond) throws IOException {
    for (Feed feed : feeds) {
      feed.until(endSecond);
    }
  }
}
