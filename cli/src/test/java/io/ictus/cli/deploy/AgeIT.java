package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ictus.cli.SoakOnly;
import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures an all-in-one service that has a {@linkplain PastYear synthetic year} behind it, for
 * {@code -Dictus.beds} simulated beds: 200 at full size, and a tenth by default. The figures are
 * printed. Asserted are only that a second instance gets beds, and that no second goes unscored.
 *
 * <p>The open sessions' state comes from a minute of the real stages, which leaves about as much in
 * the changelogs as compaction does. Commit markers are added for {@code -Dictus.markerMinutes}.
 * Kafka's own logs, and the topics of EEG and frames, are young.
 */
@EnabledOnOs(OS.LINUX)
class AgeIT {
  private static final int BEDS = Integer.getInteger("ictus.beds", 20);
  private static final int FILL_SECONDS = 60;

  /** A marker waits for its segment to close and be compacted, and then for two more rounds. */
  private static final Duration MARKERS =
      Duration.ofMinutes(Integer.getInteger("ictus.markerMinutes", 40));

  @TempDir Path folder;

  @Test
  @SoakOnly
  void anAgedServiceStartsSharesItsBedsAndRecoversFromAKill() throws Exception {
    Path data = folder.resolve("data");
    try (Deployment ward = new Deployment(folder)) {
      Cluster cluster = new Cluster(ward.address("localhost:9092"));
      long start = System.nanoTime();
      try (LiveBeds beds = build(data, Integer.parseInt(ward.port("localhost:9092")))) {
        System.out.printf(
            "synthetic: %s beds, %s sessions, %s alert steps, %s minutes of commit markers%n",
            BEDS,
            BEDS * PastYear.DAYS,
            BEDS * PastYear.DAYS * PastYear.STEPS_A_DAY,
            MARKERS.toMinutes());
        report("built", start);

        start = System.nanoTime();
        Daemon serve =
            ward.add(
                serve(
                    "first",
                    "--data-dir=" + data,
                    "--port=" + ward.port("gateway:8080"),
                    "--kafka-port=" + ward.port("localhost:9092"),
                    "--tokens=" + folder.resolve("secrets/tokens")));
        serve.awaitOutput("(Ready)");
        report("ready", start);
        beds.start();
        beds.awaitScores(FILL_SECONDS + 1);
        report("every bed scored", start);
        ward.web("gateway")
            .awaitJson(
                "/api/v1/alerts?open=false&kind=ICTAL", json -> !json.get("alerts").isEmpty());
        reportMemory(serve.pid());

        start = System.nanoTime();
        try (Daemon second =
            serve(
                "second",
                "--port=0",
                "--roles=stream-processor,model-server",
                "--bootstrap=" + cluster.bootstrap())) {
          awaitSharing(cluster, second, start);
          beds.awaitScores(beds.recordedSeconds() + 1);
          report("every bed scored by the two", start);
          serve.close();
        }

        // Only signal from after the relaunch proves that scoring has resumed.
        int second = beds.recordedSeconds() + 1;
        start = System.nanoTime();
        serve.start();
        serve.awaitOutput("(Ready)");
        report("ready after a kill of both", start);
        beds.awaitScores(second);
        report("every bed scored after the kill", start);
      }
    }
  }

  /** Leaves a stopped service's data, and returns the beds whose sessions are open in it. */
  private LiveBeds build(Path data, int port) throws Exception {
    LoopedPatient patient = new LoopedPatient(folder, 1);
    try (DataFolder files = DataFolder.claim(data).orElseThrow();
        Ward models =
            new Ward(Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU)))) {
      LiveBeds beds;
      Map<TopicPartition, Long> ends;
      try (Pipeline broker = Pipeline.embed(files, port)) {
        AgedData.writePast(broker, BEDS);
        beds = new LiveBeds(broker.cluster(), patient, BEDS);
        try (Pipeline stages = Pipeline.connect(broker.cluster())) {
          beds.sendAtOnce(FILL_SECONDS);
          stages.run(models, files, () -> false);
          beds.awaitScores(FILL_SECONDS);
        }
        ends = AgedData.changelogEnds(broker);
      }
      AgedData.addCommitMarkers(files.kafka(), ends, MARKERS);
      // The broker indexes the added segments once, which must not count as start-up.
      Pipeline.embed(files, port).close();
      return beds;
    }
  }

  /** The heap is that of the shipped Kubernetes pods, so that it does not depend on the machine. */
  private Daemon serve(String name, String... arguments) throws IOException {
    Path own = Files.createDirectories(folder.resolve(name));
    return EnduranceIT.launch(own, "serve", "-Xmx1g -Djava.io.tmpdir=" + own, List.of(arguments));
  }

  private static void awaitSharing(Cluster cluster, Daemon second, long start) {
    List<String> waiting = new ArrayList<>(List.of(AgedData.FRAMING, AgedData.ALERTING));
    try (Admin admin = cluster.admin()) {
      await()
          .atMost(Daemon.PATIENCE.multipliedBy(2))
          .pollInterval(Duration.ofMillis(500))
          .until(
              () -> {
                assertThat(second.isAlive()).as(second::output).isTrue();
                for (var group : admin.describeConsumerGroups(waiting).all().get().values()) {
                  long carrying =
                      group.members().stream()
                          .filter(member -> !member.assignment().topicPartitions().isEmpty())
                          .count();
                  if (carrying == 2 && group.groupState() == GroupState.STABLE) {
                    waiting.remove(group.groupId());
                    report("a second instance carries beds of " + group.groupId(), start);
                  }
                }
                return waiting.isEmpty();
              });
    }
  }

  /** A histogram collects the whole heap first, and its last line totals what is left. */
  private void reportMemory(long pid) throws IOException, InterruptedException {
    long residentKb = number(Path.of("/proc/" + pid + "/status"), "VmRSS:", 1);
    Path histogram = folder.resolve("histogram.txt");
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    assertThat(
            new ProcessBuilder(jcmd, Long.toString(pid), "GC.class_histogram")
                .redirectOutput(histogram.toFile())
                .start()
                .waitFor())
        .isZero();
    System.out.printf(
        "live heap: %s MB; resident: %s MB%n",
        number(histogram, "Total", 2) / 1_000_000, residentKb * 1024 / 1_000_000);
  }

  private static long number(Path file, String key, int field) throws IOException {
    String line =
        Files.readAllLines(file).stream()
            .filter(one -> one.startsWith(key))
            .findAny()
            .orElseThrow();
    return Long.parseLong(line.split("\\s+", -1)[field]);
  }

  private static void report(String what, long startNanos) {
    System.out.printf(Locale.ROOT, "%s: %.1f s%n", what, (System.nanoTime() - startNanos) / 1e9);
  }
}
