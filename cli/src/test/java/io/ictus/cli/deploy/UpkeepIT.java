package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.TopicPlan;
import io.ictus.training.data.SimulatedDataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What happens to a service over the months: new models, a full disk, another retention. */
class UpkeepIT {
  private static final String KAFKA = "Ready. Kafka: (\\S+)";

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void simulate() throws IOException {
    file =
        SimulatedDataset.write(
                folder, Scenario.background(9, 120).withSeizure(20, 60), seconds -> {})
            .get(0);
  }

  @Test
  void aModelIsReplacedMidSeizureAndABadOneIsRefused() throws Exception {
    Path model = folder.resolve("ictus-data/model");
    ModelBundle usual = ModelBundle.open(ModelBundle.DEFAULT);
    ModelBundle next =
        usual.with(
            usual
                .manifest()
                .described("next", usual.manifest().training(), usual.manifest().figures()));
    try (Daemon serve =
        Daemon.ictus(folder, "serve", Map.of(), List.of("serve", "--port", 0, "--kafka-port", 0))) {
      Cluster cluster = new Cluster(serve.awaitOutput(KAFKA));
      Web web = new Web(serve.awaitOutput("Ward: (\\S+)/ "), "none");
      try (Verifier verifier = new Verifier(cluster);
          Producer<String, byte[]> producer = cluster.producer()) {
        Feed feed = new Feed(file, "bed", producer);
        feed.until(40);
        next.write(folder.resolve("draft"));
        Files.writeString(
            folder.resolve("draft").resolve(next.manifest().members().get(0).graph()), "cut short");
        Files.move(folder.resolve("draft"), model);
        serve.awaitOutput("(model default stays.*damaged)");
        assertThat(web.awaitJson("/health", health -> true).get("refusedModels")).hasSize(1);
        feed.until(50);
        await()
            .atMost(Daemon.PATIENCE)
            .until(() -> verifier.scoredSeconds("bed") == 50 && verifier.isSeizing("bed"));

        next.write(model);
        serve.awaitOutput("(has replaced default)");
        feed.until(120);
        await()
            .atMost(Daemon.PATIENCE)
            .until(() -> verifier.scoredSeconds("bed") == 120 && !verifier.isSeizing("bed"));
        assertThat(verifier.scores("bed"))
            .hasSize(120)
            .allMatch(
                score -> score.getModel().equals(score.getEndSecond() <= 50 ? "default" : "next"));
      }
      web.awaitJson("/api/v1/alerts?kind=ICTAL", json -> json.get("alerts").size() == 1);
      JsonNode health = web.awaitJson("/health", json -> true);
      assertThat(health.get("model").asText()).isEqualTo("next");
      assertThat(health.get("refusedModels")).isEmpty();
    }
  }

  @Test
  void aFullDiskIsNamedAndLosesNothingAndRetentionCanThenBeCut() throws Exception {
    Path disk = Files.createDirectory(folder.resolve("disk"));
    try (Daemon mount =
        new Daemon(
            folder,
            "mount",
            Map.of(),
            List.of(
                "sh",
                "-c",
                "exec unshare -rm sh -c 'mount -t tmpfs -o size=200m tmpfs disk && echo mounted && exec sleep 900'"))) {
      await().until(() -> mount.output().contains("mounted") || !mount.isAlive());
      assumeThat(mount.isAlive() || System.getenv("CI") != null)
          .as("a small disk can be mounted")
          .isTrue();
      Path ballast = Path.of("/proc/" + mount.pid() + "/root" + disk, "ballast");
      Path settings =
          Files.writeString(
              folder.resolve("ictus.conf"),
              "data-dir = " + disk + "\nport = 0\nkafka-port = " + Ports.free() + "\n");
      try (Daemon serve =
          new Daemon(
              folder,
              "serve",
              Map.of(),
              List.of(
                  "nsenter",
                  "-t",
                  mount.pid(),
                  "-U",
                  "-m",
                  "--preserve-credentials",
                  Daemon.DISTRIBUTION.resolve("bin/ictus"),
                  "serve",
                  "--config",
                  settings))) {
        Cluster cluster = new Cluster(serve.awaitOutput(KAFKA));
        assertThat(serve.output()).contains("raw EEG for 1d and alerts for 365d");
        try (Verifier verifier = new Verifier(cluster);
            Producer<String, byte[]> producer = cluster.producer()) {
          Feed feed = new Feed(file, "bed", producer);
          feed.until(45);
          await().atMost(Daemon.PATIENCE).until(() -> verifier.isSeizing("bed"));
          assertThatThrownBy(() -> Files.write(ballast, new byte[200 << 20]))
              .hasMessageContaining("No space");
          feed.until(60);
          assertThat(serve.awaitStatus()).isEqualTo(1);
          assertThat(serve.output()).containsPattern("ictus: .*disk.* is full");

          Files.delete(ballast);
          Files.writeString(
              settings, "keep-eeg = 90m\nkeep-alerts = forever\n", StandardOpenOption.APPEND);
          serve.start();
          serve.awaitOutput(KAFKA);
          feed.until(120);
          verifier.check("bed", file);
        }
        try (Admin admin = cluster.admin()) {
          assertThat(TopicPlan.DEFAULT.applyTo(admin))
              .isEqualTo(new TopicPlan(4, 1, Duration.ofMinutes(90), TopicPlan.FOREVER));
          assertThatThrownBy(() -> new TopicPlan(8, null, null, null).applyTo(admin))
              .hasMessageContaining("4 partitions, not 8");
        }
      }
    }
  }
}
