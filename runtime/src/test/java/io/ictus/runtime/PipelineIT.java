package io.ictus.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Playback;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.Detector;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.DeadLetter;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every stage on one real embedded broker, with the default model. */
@Timeout(300)
@ExtendWith(SharedWard.class)
@Tag("soak")
class PipelineIT {
  @TempDir static Path files;
  private static Scorer offline;
  private static Pipeline pipeline;

  @BeforeAll
  static void start(TestWard shared) throws IOException {
    offline = Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU));
    pipeline = shared.broker;
  }

  @AfterAll
  static void stop() {
    offline.close();
  }

  @Test
  void aSimulatedSeizureRaisesOneAlertAndBackgroundNone() {
    List<Alert> alerts =
        play(
                "seizing",
                new Simulator(Scenario.background(11, 200).withSeizure(80, 50)),
                1,
                Double.POSITIVE_INFINITY)
            .alerts();
    assertThat(alerts)
        .extracting(Alert::getKind, Alert::getPhase)
        .containsExactly(
            tuple(AlertKind.ICTAL, AlertPhase.RAISED), tuple(AlertKind.ICTAL, AlertPhase.CLEARED));
    assertThat(alerts.get(0).getAtSeconds()).isBetween(81.0, 130.0);
    assertThat(alerts.get(0).getSession().getOrigin()).isEqualTo(Origin.SIMULATED);
    assertThat(
            play("calm", new Simulator(Scenario.background(11, 600)), 1, Double.POSITIVE_INFINITY))
        .isEqualTo(new Played(600, List.of()));
  }

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Boolean.getBoolean("ictus.soak") ? 8 : 4);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void streamingDecidesAsDetectDoesWhateverTheChunksSpeedRateAndGaps(long seed) throws IOException {
    Random random =
        new SplittableRandom(seed).longs(1).mapToObj(Random::new).findAny().orElseThrow();
    Scenario scenario = new Scenario(seed, 130, random.nextInt(30), 30, 75);
    double rate = random.nextDouble(220, 300);
    int gapAt = random.nextInt(130);
    long gap = random.nextBoolean() ? 0 : random.nextInt(1, 3000);
    Supplier<EegSource> source = () -> new AlteredSource(new Simulator(scenario), rate, gapAt, gap);
    double chunkSeconds = 0.03 * Math.pow(300, random.nextDouble());
    double speed = random.nextBoolean() ? Double.POSITIVE_INFINITY : random.nextDouble(40, 200);

    Played streamed = play("property", source.get(), chunkSeconds, speed);
    assertThat(streamed.alerts()).extracting(Alert::getKind).contains(AlertKind.ICTAL);
    assertThat(streamed).isEqualTo(detect(streamed.alerts().get(0).getSession(), source.get()));
  }

  @Test
  void cuttingARecordingShortChangesNoEarlierDecision() throws IOException {
    SessionRef session = Acquisition.newSession("cut", Origin.SIMULATED, null);
    List<Alert> whole = detect(session, new Simulator(new Scenario(5, 160, 10, 30, 80))).alerts();
    assertThat(whole).hasSize(4);
    IntStream around =
        whole.stream()
            .flatMapToInt(
                alert -> IntStream.of((int) alert.getAtSeconds() - 1, (int) alert.getAtSeconds()));
    for (int seconds : IntStream.concat(around, new Random(1).ints(6, 1, 160)).toArray()) {
      List<Alert> cut =
          detect(session, new Simulator(new Scenario(5, seconds, 10, 30, 80))).alerts();
      assertThat(cut)
          .filteredOn(alert -> !alert.getReason().equals(Optional.of(ClearReason.SESSION_ENDED)))
          .isEqualTo(whole.stream().filter(alert -> alert.getAtSeconds() <= seconds).toList());
    }
  }

  @Test
  void aRecordingDated2076AndALiveBedAreBothScoredInFull() throws IOException {
    Path future = files.resolve("future.edf");
    EdfWriter.write(
        new Simulator(Scenario.background(12, 900).withSeizure(800, 40)),
        LocalDateTime.of(2076, 11, 6, 13, 43),
        future,
        seconds -> {});
    List<Score> scores = new ArrayList<>();
    try (TopicReader reader = new TopicReader(pipeline.cluster(), TopicReader.From.NOW);
        EdfSource archive = EdfSource.open(future)) {
      assertThat(archive.start().orElseThrow().getYear()).isEqualTo(2076);
      reader.on(Topic.SCORES, scores::add);
      // One bed name for both, so that they share a partition and its stream time.
      CompletableFuture<Played> live =
          CompletableFuture.supplyAsync(
              () -> play("one-partition", new Simulator(Scenario.background(13, 15)), 0.25, 1));
      await()
          .pollInSameThread()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                reader.poll();
                return !scores.isEmpty();
              });
      Played replayed = play("one-partition", archive, 1, Double.POSITIVE_INFINITY);
      assertThat(replayed.windows()).isEqualTo(900);
      assertThat(replayed.alerts())
          .extracting(Alert::getKind)
          .containsExactly(AlertKind.ICTAL, AlertKind.ICTAL);
      assertThat(live.join()).isEqualTo(new Played(15, List.of()));
    }
  }

  @Test
  void unreadableRecordsOnAnyTopicAreSetAsideAndBedsCarryOn(TestWard ward) {
    List<DeadLetter> letters = new ArrayList<>();
    try (TopicReader reader = new TopicReader(pipeline.cluster(), TopicReader.From.NOW)) {
      reader.on(Topic.DEAD_LETTERS, letters::add);
      try (Producer<String, byte[]> producer = pipeline.cluster().producer()) {
        for (Topic<?> topic : List.of(Topic.CHUNKS, Topic.FRAMES, Topic.SCORES)) {
          var unused =
              producer.send(new ProducerRecord<>(topic.name(), "noisy", "rubbish".getBytes(UTF_8)));
        }
      }
      assertThat(
              play("noisy", new Simulator(Scenario.background(1, 20)), 1, Double.POSITIVE_INFINITY)
                  .windows())
          .isEqualTo(20);
      await()
          .pollInSameThread()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                reader.poll();
                return letters.size() >= 3;
              });
    }
    assertThat(letters)
        .extracting(DeadLetter::getTopic)
        .containsExactlyInAnyOrder("eeg.chunks", "eeg.frames", "eeg.scores");
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(ward.fetch("/metrics", HttpResponse.BodyHandlers.ofString()))
                    .contains("ictus_dead_letters_total{topic=\"eeg.chunks\"} 1.0\n")
                    .contains("ictus_seizure_eeg_failures_total ")
                    .containsPattern("ictus_unreadable_records_total [1-9]"));
  }

  @Test
  void topicsHaveTheirOwnPartitionsAndRetention() throws ExecutionException, InterruptedException {
    try (Admin admin = pipeline.cluster().admin()) {
      ConfigResource chunks = new ConfigResource(ConfigResource.Type.TOPIC, "eeg.chunks");
      ConfigResource sessions = new ConfigResource(ConfigResource.Type.TOPIC, "eeg.sessions");
      var settings = admin.describeConfigs(List.of(chunks, sessions)).all().get();
      assertThat(settings.get(chunks).get("retention.ms").value()).isEqualTo("86400000");
      assertThat(settings.get(sessions).get("cleanup.policy").value()).isEqualTo("compact,delete");
      assertThat(
              admin
                  .describeTopics(List.of("eeg.chunks", "eeg.frames", "eeg.scores", "eeg.alerts"))
                  .allTopicNames()
                  .get()
                  .values())
          .allSatisfy(topic -> assertThat(topic.partitions()).hasSize(4));
    }
  }

  private record Played(long windows, List<Alert> alerts) {}

  private static Played play(String bed, EegSource source, double chunkSeconds, double speed) {
    Playback playback =
        new Playback(
            new Acquisition(
                Acquisition.newSession(bed, source.origin(), null), source, chunkSeconds));
    return new Played(
        playback.run(pipeline, speed, alert -> {}, seconds -> {}).getWindows(), playback.alerts());
  }

  private static Played detect(SessionRef session, EegSource source) throws IOException {
    List<Alert> alerts = new ArrayList<>();
    Detector detector =
        new Detector(session, source.format(), new Ward(offline), score -> {}, alerts::add);
    for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
      detector.accept(block.get());
    }
    detector.finish();
    return new Played(detector.windows(), alerts);
  }
}
