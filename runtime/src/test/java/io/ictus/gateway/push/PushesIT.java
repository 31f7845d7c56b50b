package io.ictus.gateway.push;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.ictus.gateway.Refusal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.SessionRecords;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.live.Spool;
import io.ictus.ingest.live.SpoolSender;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.runtime.LateAddress;
import io.ictus.runtime.SharedWard;
import io.ictus.runtime.StoredChunks;
import io.ictus.runtime.TestWard;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Devices that die, and devices that start while the broker is away. */
@Timeout(180)
@ExtendWith(SharedWard.class)
class PushesIT {
  private static final Declaration DEVICE = new Declaration(List.of("C3", "P3"), 100, "uV");
  private static final ConditionFactory SOON = await().atMost(Duration.ofMinutes(1));

  @TempDir Path folder;
  private Cluster cluster;
  private List<FrameSpec> frames;

  @BeforeEach
  void connect(TestWard ward) throws IOException {
    cluster = ward.broker.cluster();
    frames = ModelBundle.open(ModelBundle.DEFAULT).manifest().frames();
  }

  @Test
  void deadSessionsMakeRoomResumeIfTheyReturnAndAreForgottenInTheEnd() throws Exception {
    AtomicLong nanos = new AtomicLong();
    try (Pushes pushes = new Pushes(cluster, new Spool.Settings(folder, 60), 1, nanos::get)) {
      PushedSession dead = open(pushes, "dead");
      dead.accept(0, new float[50][2], false);
      assertThatThrownBy(() -> open(pushes, "next")).hasMessageContaining("at most");
      nanos.addAndGet(Duration.ofSeconds(10).toNanos());
      pushes.release(open(pushes, "next").ref().getId(), true);
      BedClaim.take(cluster, "dead").orElseThrow().close();
      assertThatThrownBy(() -> dead.accept(50, new float[1][2], false))
          .as("a message that overlaps the suspension is sent again")
          .isInstanceOfSatisfying(Refusal.class, e -> assertThat(e.status()).isEqualTo(503));

      String id = dead.ref().getId();
      assertThat(pushes.getOrResume(id, frames).toJson().get("nextSample").asInt()).isEqualTo(50);
      nanos.addAndGet(Duration.ofMinutes(2).toNanos());
      SOON.untilAsserted(
          () -> assertThatThrownBy(() -> pushes.get(id)).isInstanceOf(Refusal.class));

      nanos.addAndGet(Duration.ofHours(2).toNanos());
      Files.setLastModifiedTime(folder.resolve("dead/bookmark"), FileTime.fromMillis(0));
      SOON.untilAsserted(() -> assertThat(folder).isEmptyDirectory());
      SOON.untilAsserted(
          () ->
              assertThatThrownBy(() -> pushes.getOrResume(id, frames))
                  .hasMessageContaining("open a new one"));
    }
  }

  @Test
  void whatIsPushedWhileTheBrokerIsAwayIsSentLaterUnlessTheBedWasTaken() throws Exception {
    ExecutorService devices = Executors.newCachedThreadPool();
    try (LateAddress address = new LateAddress(cluster);
        BedClaim other = BedClaim.take(cluster, "taken").orElseThrow();
        StoredChunks stored = new StoredChunks(cluster);
        Pushes pushes = new Pushes(address.cluster(), new Spool.Settings(folder, 60))) {
      Future<PushedSession> opening = devices.submit(() -> open(pushes, "taken"));
      PushedSession early = open(pushes, "early");
      PushedSession second = opening.get();
      assertThatThrownBy(() -> open(pushes, "early")).hasMessageContaining("live source already");
      for (PushedSession session : List.of(early, second)) {
        assertThat(session.accept(0, new float[50][2], false).toString())
            .contains("not being watched");
      }

      address.open();
      SOON.until(second::hasLostItsBed);
      assertThatThrownBy(() -> second.accept(50, new float[1][2], false))
          .hasMessageContaining("taken has a live source already");
      SOON.until(() -> !early.toJson().toString().contains("not being watched"));
      pushes.release(second.ref().getId(), true);
      pushes.release(early.ref().getId(), true);
      assertThat(stored.awaitEnd(early.ref())).hasSize(2);
      assertThat(stored.of(second.ref())).isEmpty();
      assertThat(folder.resolve("taken"))
          .isDirectoryContaining("glob:**.refused")
          .isDirectoryNotContaining("glob:**{.spool,bookmark}");
      assertThat(other.isRefused()).isFalse();
    } finally {
      devices.shutdown();
    }
  }

  @Test
  void whatAnEndedSessionLeftIsSentWithoutAskingForItsBed() throws Exception {
    Spool.Settings spools = new Spool.Settings(folder, 60);
    Simulator source = new Simulator(Scenario.background(1, 1));
    SessionRecords ended =
        new SessionRecords(
            Acquisition.newRealTimeSession("handed-over", Origin.SIMULATED), source.format());
    BedClaim lapsed = BedClaim.take(cluster, "handed-over").orElseThrow();
    lapsed.close();
    try (SpoolSender sender = new SpoolSender(cluster);
        Spool spool = new Spool(spools, "handed-over", source.format(), sender, lapsed)) {
      spool.send(ended.chunk(source.read().orElseThrow()));
      spool.send(ended.ending(256));
    }
    assertThat(folder.resolve("handed-over")).isDirectoryContaining("glob:**.spool");
    try (BedClaim successor = BedClaim.take(cluster, "handed-over").orElseThrow();
        StoredChunks stored = new StoredChunks(cluster);
        Pushes pushes = new Pushes(cluster, spools)) {
      SOON.untilAsserted(() -> assertThat(folder).isEmptyDirectory());
      assertThat(stored.awaitEnd(ended.session())).hasSize(2);
      assertThat(successor.isRefused()).isFalse();
    }
  }

  private PushedSession open(Pushes pushes, String bed) throws IOException, InterruptedException {
    return pushes.open(Acquisition.newRealTimeSession(bed, Origin.SIMULATED), DEVICE, frames);
  }
}
