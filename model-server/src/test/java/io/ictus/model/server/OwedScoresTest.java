package io.ictus.model.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.alert.AlertSettings;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the alert topology does when EEG arrives and scores do not, or the other way round. */
class OwedScoresTest {
  private static final SessionRef LIVE = new SessionRef("a", "s", Origin.LIVE, 0L, null, true, 1.0);
  private static final SessionRef REPLAY =
      new SessionRef("a", "r", Origin.REPLAY, 0L, null, false, 1.0);

  private long millis;
  private final Arrivals arrivals = new Arrivals(1, () -> millis);
  private final List<SessionState> states = new ArrayList<>();
  private TopologyTestDriver driver;

  @BeforeEach
  void start(@TempDir Path folder) {
    driver =
        new TopologyTestDriver(
            AlertTopology.build(
                score -> new AlertPolicy(new AlertSettings(2, 0.8, 0.4, 5)), arrivals),
            new Cluster("127.0.0.1:1").streams(AlertTopology.APPLICATION, folder));
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  @Test
  void aSourceThatReturnsAfterItsSessionWasEndedHasItsSeizureAlerted() {
    open(LIVE);
    score(LIVE, 1, 3, 0.9f);
    pass(5);
    send(Sessions.endMarker(LIVE));
    pass(600);
    assertThat(alerts()).hasSize(4);

    score(LIVE, 4, 6, 0.9f);
    assertThat(alerts()).containsExactly("RAISED s:ICTAL:3");
    assertThat(states).containsExactly(SessionState.SCORED, SessionState.OPEN);
  }

  @Test
  void eegWithoutScoresReopensAnEndedSessionEachTimeUnderANewId() {
    open(LIVE);
    score(LIVE, 1, 3, 0);
    for (int round = 0; round < 3; round++) {
      hear(LIVE, 0, 15);
      send(Sessions.endMarker(LIVE));
    }
    assertThat(alerts())
        .containsExactly(
            "RAISED s:NO_SIGNAL:3",
            "CLEARED s:NO_SIGNAL:3",
            "RAISED s:NO_SIGNAL:3:2",
            "CLEARED s:NO_SIGNAL:3:2",
            "RAISED s:NO_SIGNAL:3:4",
            "CLEARED s:NO_SIGNAL:3:4");
  }

  @Test
  void aSessionThatEndedItselfIsNotReopenedByRepeats() {
    open(LIVE);
    hear(LIVE, 0, 5);
    score(LIVE, 1, 5, 0);
    send(new Score(LIVE, 5L, "m", 0f, Map.of(), true, null, null));
    score(LIVE, 4, 5, 0);
    hear(LIVE, 3, 2);
    pass(60);
    assertThat(alerts()).isEmpty();
    assertThat(states).containsExactly(SessionState.SCORED);
  }

  @Test
  void anOpenedSessionWithNoFirstScoreAlertsUntilItGetsOne() {
    open(LIVE);
    pass(10);
    assertThat(alerts()).isEmpty();
    pass(1);
    assertThat(alerts()).containsExactly("RAISED s:NO_SIGNAL:0");
    score(LIVE, 1, 1, 0);
    assertThat(alerts()).containsExactly("CLEARED s:NO_SIGNAL:0");
  }

  @Test
  void eegOfASessionThatWasNeverOpenedAlertsAndOpensIt() {
    hear(LIVE, 0, 15);
    assertThat(alerts()).containsExactly("RAISED s:NO_SIGNAL:0");
    assertThat(states).containsExactly(SessionState.OPEN);
  }

  @Test
  void anOpeningThatComesAfterTheEndIsUndone() {
    send(Sessions.endMarker(LIVE));
    open(LIVE);
    pass(60);
    assertThat(alerts()).isEmpty();
    assertThat(states).containsExactly(SessionState.SCORED, SessionState.SCORED);
  }

  @Test
  void aSessionThatIsForgottenStaysEnded() {
    open(LIVE);
    pass(11);
    driver.advanceWallClockTime(Cluster.SESSION_MEMORY.plusHours(1));
    // The next look comes before the session's end has been read back.
    driver.advanceWallClockTime(Duration.ofSeconds(1));
    pass(30);
    assertThat(alerts()).containsExactly("RAISED s:NO_SIGNAL:0", "CLEARED s:NO_SIGNAL:0");
  }

  @Test
  void scoresThatFallEverFurtherBehindAlertUntilTheyCatchUpAndStillFindSeizures() {
    open(LIVE);
    for (int second = 1; second <= 100; second++) {
      hear(LIVE, 2L * second, 2);
      score(LIVE, second, second, second > 90 ? 0.9f : 0);
    }
    assertThat(alerts()).containsExactly("RAISED s:NO_SIGNAL:43", "RAISED s:ICTAL:90");
    score(LIVE, 101, 200, 0.9f);
    assertThat(alerts()).containsExactly("CLEARED s:NO_SIGNAL:43");
  }

  @Test
  void aSessionThatNeverSentEndsQuietlyIfItIsLongPastOrHasASuccessor() {
    open(new SessionRef("empty", "past", Origin.LIVE, 0L, null, true, 1.0));
    arrivals.markAbandoned("past");
    open(new SessionRef("a", "failed", Origin.LIVE, -5L, null, true, 1.0));
    for (int second = 1; second <= 15; second++) {
      score(LIVE, second, second, 0);
      pass(1);
    }
    assertThat(alerts()).isEmpty();
    assertThat(states).containsExactly(SessionState.SCORED, SessionState.SCORED);
  }

  @Test
  void aKilledReplayIsEndedButNotWhileItsEegWaitsToBeScored() {
    open(REPLAY);
    hear(REPLAY, 0, 20);
    score(REPLAY, 1, 3, 0.9f);
    pass(300);
    assertThat(alerts()).containsExactly("RAISED r:ICTAL:0");
    score(REPLAY, 4, 20, 0.9f);
    pass(121);
    assertThat(alerts()).containsExactly("CLEARED r:ICTAL:0");
    assertThat(states).containsExactly(SessionState.SCORED);
  }

  @Test
  void aSendingSessionReplacesASilentOneThatSeemsNewerButABacklogDoesNot() {
    SessionRef earlier = new SessionRef("a", "e", Origin.LIVE, -5L, null, true, 1.0);
    open(LIVE);
    pass(11);
    score(earlier, 1, 1, 0);
    assertThat(alerts()).containsExactly("RAISED s:NO_SIGNAL:0");
    hear(earlier, 1, 1);
    score(earlier, 2, 2, 0);
    assertThat(alerts()).containsExactly("CLEARED s:NO_SIGNAL:0");
  }

  @Test
  void settingTheClockForwardSilencesNoBed() {
    open(LIVE);
    for (int second = 1; second <= 10; second++) {
      score(LIVE, second, second, 0.9f);
      hear(LIVE, second, 1);
      driver.advanceWallClockTime(Duration.ofDays(second == 8 ? 30 : 0));
    }
    assertThat(alerts()).containsExactly("RAISED s:ICTAL:0");
  }

  @Test
  void scoresWhoseAlertsWouldNotFitKafkaAreSetAside() {
    Quality faulty = new Quality(1, Map.of("x".repeat(400_000), "FLAT"));
    send(new Score(LIVE, 1L, "m", 0f, Map.of(), false, null, faulty));
    score(new SessionRef("a", "x".repeat(900_000), Origin.LIVE, 0L, null, true, 1.0), 1, 1, 1);
    assertThat(
            driver
                .createOutputTopic(
                    Topic.DEAD_LETTERS.name(),
                    new StringDeserializer(),
                    Topic.DEAD_LETTERS.codec().deserializer())
                .readValuesToList())
        .hasSize(2)
        .allMatch(letter -> letter.getReason().contains("too long"));
  }

  private void open(SessionRef session) {
    arrivals.add(session.getId(), new Session(session, SessionState.OPEN, 0L, 0L, 0L));
  }

  private void hear(SessionRef session, long from, int seconds) {
    for (long second = from; second < from + seconds; second++) {
      arrivals.add(new Chunk(session, List.of("C3"), 1.0, second, ByteBuffer.allocate(4), false));
      pass(1);
    }
  }

  private void score(SessionRef session, long from, long to, float ictal) {
    for (long second = from; second <= to; second++) {
      send(new Score(session, second, "m", ictal, Map.of(), false, null, null));
    }
  }

  private void send(Score score) {
    driver
        .createInputTopic(Topic.SCORES.name(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(score.getSession().getBed(), Topic.SCORES.codec().encode(score));
    readSessions();
  }

  private void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      millis += 1000;
      driver.advanceWallClockTime(Duration.ofSeconds(1));
      readSessions();
    }
  }

  private void readSessions() {
    for (Session session :
        driver
            .createOutputTopic(
                Topic.SESSIONS.name(),
                new StringDeserializer(),
                Topic.SESSIONS.codec().deserializer())
            .readValuesToList()) {
      states.add(session.getState());
      arrivals.add(session.getRef().getId(), session);
    }
  }

  private List<String> alerts() {
    return driver
        .createOutputTopic(
            Topic.ALERTS.name(), new StringDeserializer(), Topic.ALERTS.codec().deserializer())
        .readValuesToList()
        .stream()
        .map(alert -> alert.getPhase() + " " + alert.getId())
        .toList();
  }
}
