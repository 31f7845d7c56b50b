package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.ictus.example.AlertSubscriber;
import io.ictus.example.DeviceAdapter;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.Pace;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Ictus as a library, on its own broker. */
@Timeout(300)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class IctusIT {
  private static final Scenario PATIENT = Scenario.background(1, 90).withSeizure(20, 30);
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final List<Alert> ALERTS = new CopyOnWriteArrayList<>();
  private static final BlockingQueue<RuntimeException> ERRORS = new LinkedBlockingQueue<>();
  private static final ExecutorService THREADS = Executors.newCachedThreadPool();

  @TempDir static Path folder;
  private static Ward models;
  private static Ictus ictus;

  @BeforeAll
  static void start() throws IOException, InterruptedException {
    models = new Ward(Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU)));
    ictus =
        Ictus.builder()
            .dataFolder(folder)
            .models(models)
            .onAlert(IctusIT::hear)
            .onError(ERRORS::add)
            .start();
  }

  @AfterAll
  static void stop() {
    ictus.close();
    THREADS.shutdownNow();
  }

  @AfterEach
  void noOtherErrors() {
    assertThat(ERRORS).isEmpty();
  }

  @Test
  void aReplayReturnsWhenTheHandlerHasHadEveryAlertEvenIfItThrows() throws Exception {
    List<Alert> returned = ictus.replay("faulty handler", new Simulator(PATIENT));
    assertThat(returned)
        .extracting(Alert::getPhase)
        .containsExactly(AlertPhase.RAISED, AlertPhase.CLEARED);
    assertThat(heard("faulty handler")).isEqualTo(returned);
    assertThat(List.of(ERRORS.remove(), ERRORS.remove()))
        .allSatisfy(error -> assertThat(error).hasRootCauseMessage("a fault of the handler"));
  }

  @Test
  void aMonitoredBedIsExclusiveAlertsOnSilenceAndIsFreedByAnInterrupt() throws Exception {
    BlockingQueue<float[][]> device = new LinkedBlockingQueue<>();
    Simulator patient = new Simulator(PATIENT);
    Stream.generate(patient::read)
        .limit(3)
        .forEach(block -> device.add(block.orElseThrow().microvolts()));
    CompletableFuture<Exception> ending = new CompletableFuture<>();
    Future<?> watching =
        THREADS.submit(
            () -> {
              try {
                ictus.monitor("live", new DeviceAdapter(patient.format(), device), Pace.UNLIMITED);
              } catch (IOException | InterruptedException e) {
                ending.complete(e);
              }
            });
    await().atMost(PATIENCE).until(() -> !heard("live").isEmpty());
    assertThatThrownBy(() -> ictus.monitor("live", new Simulator(PATIENT), Pace.UNLIMITED))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("has a live source already");

    watching.cancel(true);
    assertThat(ending.join()).isInstanceOf(InterruptedException.class);
    await().atMost(PATIENCE).until(() -> heard("live").size() == 2);
    ictus.monitor("live", new Simulator(PATIENT), Pace.UNLIMITED);
    assertThat(heard("live"))
        .extracting(alert -> alert.getKind() + " " + alert.getPhase())
        .containsExactly("NO_SIGNAL RAISED", "NO_SIGNAL CLEARED", "ICTAL RAISED", "ICTAL CLEARED");
  }

  @Test
  void aMonitorStopsOnceAnotherSourceHasItsBed() throws Exception {
    Simulator patient = new Simulator(Scenario.background(1, 600));
    Future<?> monitor =
        THREADS.submit(
            () -> {
              ictus.monitor("lost", patient, Pace.atSpeed(1));
              return null;
            });
    await().atMost(PATIENCE).until(() -> get("api/v1/beds").contains("\"lost\""));
    try (Admin admin = ictus.cluster().admin()) {
      Optional<BedClaim> other = Optional.empty();
      while (other.isEmpty()) {
        admin
            .removeMembersFromConsumerGroup(
                "ictus-source-lost", new RemoveMembersFromConsumerGroupOptions())
            .all()
            .get();
        other = BedClaim.take(ictus.cluster(), "lost");
      }
      try (BedClaim held = other.get()) {
        assertThatThrownBy(() -> monitor.get(30, TimeUnit.SECONDS))
            .hasCauseInstanceOf(IOException.class)
            .hasMessageContaining("lost has a live source already");
      }
    }
  }

  @Test
  void whatCannotBeUsedIsRefusedWithItsCause() throws IOException {
    assertThatThrownBy(() -> ictus.replay("a/b", new Simulator(PATIENT)))
        .isInstanceOf(InvalidInputException.class);
    EegSource unnamed =
        new DeviceAdapter(new SignalFormat(List.of("1", "2"), 256), new LinkedBlockingQueue<>());
    assertThatThrownBy(() -> ictus.replay("bed", unnamed))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("10-20");
    Path file = folder.resolve("closed.edf");
    EdfWriter.write(
        new Simulator(Scenario.background(1, 2)),
        LocalDateTime.of(2020, 1, 1, 0, 0),
        file,
        seconds -> {});
    EegSource closed = Recordings.open(file, ReadOptions.NONE);
    closed.close();
    assertThatThrownBy(() -> ictus.replay("bed", closed)).isInstanceOf(IOException.class);
    assertThatThrownBy(() -> Ictus.builder().dataFolder(folder).start())
        .hasMessageContaining("in use by another Ictus");
    assertThatThrownBy(() -> Ictus.builder().httpPort(ictus.url().getPort()).start())
        .hasMessageContaining("port " + ictus.url().getPort());
  }

  @Test
  void anUnreadableAlertIsReportedEverywhereAndTheNextOneArrives() throws Exception {
    assertThat(get("health")).contains("\"UP\"");
    Alert next =
        Alert.newBuilder()
            .setId("next")
            .setSession(Acquisition.newSession("damaged", Origin.LIVE, null))
            .setKind(AlertKind.ICTAL)
            .setPhase(AlertPhase.RAISED)
            .setPriority(Priority.HIGH)
            .setOnsetSeconds(1)
            .setAtSeconds(1)
            .setConfidence(1)
            .setModel("test")
            .build();
    byte[] otherSchema = Topic.ALERTS.codec().encode(next);
    otherSchema[2]++;
    try (Producer<String, byte[]> producer = ictus.cluster().producer()) {
      producer.send(new ProducerRecord<>(Topic.ALERTS.name(), "damaged", otherSchema)).get();
      producer.send(Topic.ALERTS.record("damaged", next)).get();
    }
    await().atMost(PATIENCE).until(() -> heard("damaged").contains(next));
    assertThat(ERRORS.remove()).hasMessageContainingAll("eeg.alerts", "schema is unknown");
    await()
        .atMost(PATIENCE)
        .until(() -> get("api/v1/alerts?bed=damaged").contains("\"id\":\"next\""));
    assertThat(get("health")).contains("\"DOWN\"", "could not be read");
    assertThat(get("metrics")).contains("ictus_unreadable_records_total 1");

    List<Alert> paged = new ArrayList<>();
    List<Exception> unreadable = new ArrayList<>();
    AlertSubscriber.follow(
        ictus.cluster().bootstrap(), paged::add, unreadable::add, () -> paged.contains(next));
    assertThat(unreadable).hasSize(1);
  }

  /** Last, since it ends the Ictus that the others share. */
  @Test
  @Order(Integer.MAX_VALUE)
  void aFailedStageStopsEverythingAndARestartScoresWhatWasLeft() throws Exception {
    models.close();
    assertThatThrownBy(() -> ictus.replay("resumed", new Simulator(PATIENT)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("failed");
    assertThat(ERRORS.take()).hasMessageContaining("failed");
    assertThat(ictus.isRunning()).isFalse();
    assertThatThrownBy(() -> get("health")).isInstanceOf(IOException.class);
    assertThat(heard("resumed")).isEmpty();

    ictus = Ictus.builder().dataFolder(folder).onAlert(IctusIT::hear).onError(ERRORS::add).start();
    await().atMost(PATIENCE).until(() -> heard("resumed").size() == 2);
    assertThatThrownBy(
            () ->
                ictus.replay(
                    "closing handler",
                    new Simulator(Scenario.background(1, 9000).withSeizure(5, 30))))
        .hasMessage("Ictus is closed");
    ictus.close();
    assertThatThrownBy(() -> ictus.replay("late", new Simulator(PATIENT)))
        .hasMessage("Ictus is closed");
  }

  private static void hear(Alert alert) {
    ALERTS.add(alert);
    if (alert.getSession().getBed().equals("closing handler")) {
      ictus.close();
    }
    if (alert.getSession().getBed().equals("faulty handler")) {
      Thread.currentThread().interrupt();
      throw new AssertionError("a fault of the handler");
    }
  }

  private static List<Alert> heard(String bed) {
    return ALERTS.stream().filter(alert -> alert.getSession().getBed().equals(bed)).toList();
  }

  private static String get(String path) throws IOException, InterruptedException {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(ictus.url().resolve(path)).build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }
}
