package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ictus.cli.Run;
import io.ictus.cli.SoakOnly;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills real processes at seeded moments. The soak makes 100 kills; {@code -Dictus.kills} and
 * {@code -Dictus.seed} make other runs. The time that scoring takes to resume is printed, not
 * asserted.
 */
@Tag("soak")
class KillIT {
  private static final int KILLS = Integer.getInteger("ictus.kills", Daemon.SOAK ? 100 : 6);

  private static final String VICTIMS =
      System.getProperty("ictus.victims", "kafka,stream-processor,model-server,gateway,ingest");

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final Random random = new Random(Long.getLong("ictus.seed", 1));

  @Test
  void theComposedServicesLoseNothingWhicheverIsKilledAndPrometheusWatchesThem() throws Exception {
    try (Deployment ward = new Deployment(folder)) {
      ward.compose();
      Monitoring monitoring = new Monitoring(ward);
      survive(ward, List.of(VICTIMS.split(",")), KILLS - KILLS / 6);
      monitoring.check();
    }
  }

  @Test
  @SoakOnly
  void theAllInOneServiceLosesNothingWhenItIsKilled() throws Exception {
    try (Deployment ward = new Deployment(folder)) {
      ward.systemd();
      survive(ward, List.of("gateway"), KILLS / 6);
    }
  }

  private void survive(Deployment ward, List<String> victims, int kills) throws Exception {
    String bootstrap = ward.address("localhost:9092");
    Bedside bedside = new Bedside(folder, 400 + 70 * kills);
    ward.get("gateway").awaitOutput("(Ready)");
    ward.web("gateway").awaitJson("/health", health -> true);
    ward.add(
            Daemon.ictus(
                folder,
                "ingest",
                Map.of(),
                List.of(
                    "ingest",
                    "edf",
                    bedside.recording,
                    "--bed",
                    "followed",
                    "--bootstrap",
                    bootstrap)))
        .awaitOutput("(Publishing)");
    bedside.start(ward.web("gateway"));
    try (Verifier verifier = new Verifier(new Cluster(bootstrap))) {
      awaitScores(ward, verifier, bedside, 1);
      List<String> round = new ArrayList<>(victims);
      for (int kill = 0; kill < kills; kill++) {
        if (kill % round.size() == 0) {
          Collections.shuffle(round, random);
        }
        if (kill == 0) {
          await().atMost(Daemon.PATIENCE).until(() -> verifier.isSeizing("pushed"));
        }
        Thread.sleep(random.nextInt(1500));
        Daemon victim = ward.get(round.get(kill % round.size()));
        Optional<CompletableFuture<Run>> replay =
            Optional.of(kill)
                .filter(unused -> victim.name().equals("kafka"))
                .map(number -> startReplay(bootstrap, "replay-" + number, verifier));
        boolean seizing = verifier.isSeizing("pushed");
        if (replay.isPresent() && kill < round.size()) {
          killUnderAMember(victim, new Cluster(bootstrap));
        } else {
          victim.close();
        }
        // Only signal from after the restart proves that scoring has resumed.
        long second = bedside.seconds() + 1L;
        long start = System.nanoTime();
        victim.start();
        awaitScores(ward, verifier, bedside, second);
        System.out.printf(
            Locale.ROOT,
            "killed %s%s; scoring resumed %.1f s after its launch%n",
            ward.get("kafka") == null ? "serve" : victim.name(),
            seizing ? " mid-seizure" : "",
            (System.nanoTime() - start) / 1e9);
        if (replay.isPresent()) {
          assertThat(replay.get().join().status()).as(replay.get().join().err()).isZero();
          verifier.check("replay-" + kill, archive());
        }
      }
      bedside.finish();
      awaitScores(ward, verifier, bedside, bedside.seconds());
      ward.get("ingest").stop();
      for (String bed : Bedside.BEDS) {
        System.out.printf(
            "%s: %s windows and %s alert records agree with detect%n",
            bed, bedside.seconds(), verifier.check(bed, bedside.recording));
      }
    }
  }

  /** A member that forgot its topics during the outage could leave its group without partitions. */
  private static void killUnderAMember(Daemon broker, Cluster cluster) {
    var member = cluster.member("bystander");
    try {
      member.subscribe(List.of(Topic.ALERTS.name()));
      while (member.assignment().isEmpty()) {
        member.poll(Duration.ofMillis(50));
      }
      member.pause(member.assignment());
      broker.close();
      for (int i = 0; i < 10; i++) {
        member.poll(Duration.ofMillis(100));
        assertThat(member.partitionsFor(Topic.ALERTS.name(), Duration.ofMillis(100))).isNotEmpty();
      }
    } finally {
      member.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /** Returns once it is under way. */
  private CompletableFuture<Run> startReplay(String bootstrap, String bed, Verifier verifier) {
    Path file = archive();
    CompletableFuture<Run> replay =
        CompletableFuture.supplyAsync(
            () -> Run.ictus("replay", file, "--speed", 10, "--bed", bed, "--bootstrap", bootstrap),
            task -> new Thread(task).start());
    await().atMost(Daemon.PATIENCE).until(() -> verifier.scoredSeconds(bed) > 0);
    return replay;
  }

  private Path archive() {
    Path file = folder.resolve("archive.edf");
    try {
      if (!Files.exists(file)) {
        EdfWriter.write(
            new Simulator(Scenario.background(8, 60).withSeizure(10, 30)),
            LocalDateTime.of(1985, 1, 1, 0, 0),
            file,
            done -> {});
      }
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void awaitScores(
      Deployment ward, Verifier verifier, Bedside bedside, long second) {
    await()
        .atMost(Daemon.PATIENCE)
        .failFast(
            () -> {
              ward.requireAlive();
              bedside.throwIfFailed();
            })
        .untilAsserted(
            () -> {
              for (String bed : Bedside.BEDS) {
                assertThat(verifier.scoredSeconds(bed))
                    .as("seconds scored on " + bed)
                    .isGreaterThanOrEqualTo(second);
              }
            });
  }
}
