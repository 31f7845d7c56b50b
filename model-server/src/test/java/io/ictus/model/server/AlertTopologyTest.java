package io.ictus.model.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.alert.AlertSettings;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertTopologyTest {
  private static final SessionRef SEIZING =
      new SessionRef("a", "one", Origin.LIVE, 0L, null, false, 1.0);
  private static final SessionRef CALM =
      new SessionRef("b", "two", Origin.LIVE, 0L, null, false, 1.0);

  @Test
  void sessionsAreKeptApartBadScoresAreSetAsideAndTheEndIsReportedOnce(@TempDir Path folder) {
    try (TopologyTestDriver driver = driver(folder)) {
      TestInputTopic<String, byte[]> input =
          driver.createInputTopic(
              Topic.SCORES.name(), new StringSerializer(), new ByteArraySerializer());
      Consumer<Score> send =
          score -> input.pipeInput(score.getSession().getBed(), Topic.SCORES.codec().encode(score));
      input.pipeInput("a", new byte[3]);
      send.accept(new Score(CALM, 1L, "m", Float.NaN, Map.of(), false, null, null));
      for (int pass = 0; pass < 2; pass++) {
        for (long second = 1; second <= 6; second++) {
          send.accept(new Score(SEIZING, second, "m", 0.9f, Map.of(), second == 6, null, null));
          send.accept(new Score(CALM, second, "m", 0.1f, Map.of(), false, null, null));
        }
      }
      assertThat(output(driver, Topic.ALERTS).readKeyValuesToList())
          .extracting(alert -> alert.key, alert -> alert.value.getPhase())
          .containsExactly(tuple("a", AlertPhase.RAISED), tuple("a", AlertPhase.CLEARED));
      assertThat(output(driver, Topic.SESSIONS).readKeyValuesToList())
          .containsExactly(
              KeyValue.pair("one", new Session(SEIZING, SessionState.SCORED, 5L, 2L, 5L)));
      assertThat(
              driver
                  .createOutputTopic(
                      Topic.DEAD_LETTERS.name(),
                      new StringDeserializer(),
                      new ByteArrayDeserializer())
                  .getQueueSize())
          .isEqualTo(2);

      driver.advanceWallClockTime(Duration.ofDays(1));
      assertThat(driver.getKeyValueStore(AlertTopology.STORE).get("two")).isNotNull();
      driver.advanceWallClockTime(Cluster.SESSION_MEMORY);
      assertThat(driver.getKeyValueStore(AlertTopology.STORE).get("two")).isNull();
      assertThat(output(driver, Topic.ALERTS).readValuesToList())
          .extracting(Alert::getId, Alert::getPhase)
          .containsExactly(
              tuple("two:NO_SIGNAL:6", AlertPhase.RAISED),
              tuple("two:NO_SIGNAL:6", AlertPhase.CLEARED));
    }
  }

  @Test
  void aLiveBedThatFallsSilentAlertsWithinFiveSecondsUntilItResumesOrIsReplaced(
      @TempDir Path folder) {
    SessionRef replay = new SessionRef("c", "three", Origin.REPLAY, 0L, null, false, 1.0);
    SessionRef restarted = new SessionRef("b", "four", Origin.LIVE, 1L, null, false, 1.0);
    try (TopologyTestDriver driver = driver(folder)) {
      var input =
          driver.createInputTopic(
              Topic.SCORES.name(), new StringSerializer(), Topic.SCORES.codec().serializer());
      var alerts = output(driver, Topic.ALERTS);
      BiConsumer<SessionRef, Long> score =
          (session, second) ->
              input.pipeInput(
                  session.getBed(),
                  new Score(session, second, "m", 0f, Map.of(), false, null, null));
      score.accept(CALM, 1L);
      score.accept(replay, 1L);
      driver.advanceWallClockTime(Duration.ofSeconds(3));
      assertThat(alerts.isEmpty()).isTrue();
      driver.advanceWallClockTime(Duration.ofSeconds(1));
      assertThat(alerts.readValue().getId()).isEqualTo("two:NO_SIGNAL:1");
      driver.advanceWallClockTime(Duration.ofMinutes(1));
      assertThat(alerts.isEmpty()).isTrue();

      score.accept(CALM, 65L);
      driver.advanceWallClockTime(Duration.ofSeconds(4));
      score.accept(restarted, 1L);
      assertThat(alerts.readValuesToList())
          .extracting(Alert::getId, Alert::getReason)
          .containsExactly(
              tuple("two:NO_SIGNAL:1", Optional.of(ClearReason.RESOLVED)),
              tuple("two:NO_SIGNAL:65", Optional.empty()),
              tuple("two:NO_SIGNAL:65", Optional.of(ClearReason.SESSION_ENDED)));
    }
  }

  @Test
  void aFaultInWhatIsKnownOfStaysCostsNoAlert(@TempDir Path folder) {
    try (TopologyTestDriver driver =
        new TopologyTestDriver(
            AlertTopology.build(
                score -> new AlertPolicy(new AlertSettings(1, 0.8, 0.4, 5)),
                new Arrivals(1, () -> 0),
                score -> {
                  throw new IllegalStateException();
                }),
            new Cluster("127.0.0.1:1").streams(AlertTopology.APPLICATION, folder))) {
      driver
          .createInputTopic(
              Topic.SCORES.name(), new StringSerializer(), Topic.SCORES.codec().serializer())
          .pipeInput("a", new Score(SEIZING, 1L, "m", 0.9f, Map.of(), false, null, null));
      assertThat(output(driver, Topic.ALERTS).readValue().getId()).isEqualTo("one:ICTAL:0");
    }
  }

  private static TopologyTestDriver driver(Path folder) {
    return new TopologyTestDriver(
        AlertTopology.build(score -> new AlertPolicy(new AlertSettings(2, 0.8, 0.4, 5))),
        new Cluster("127.0.0.1:1").streams(AlertTopology.APPLICATION, folder));
  }

  private static <T extends SpecificRecord> TestOutputTopic<String, T> output(
      TopologyTestDriver driver, Topic<T> topic) {
    return driver.createOutputTopic(
        topic.name(), new StringDeserializer(), topic.codec().deserializer());
  }
}
