package io.ictus.model.server;

import static io.ictus.schemas.state.StayChange.ADMITTED;
import static io.ictus.schemas.state.StayChange.DISCHARGED;
import static io.ictus.schemas.state.StayChange.MOVED;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.PreictalSettings;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Prediction;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import io.ictus.schemas.state.StayChange;
import io.ictus.schemas.state.StayEvent;
import io.ictus.schemas.stay.Stay;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OccupantsTest {
  private static final float SEIZING = 1;
  private static final float CALM = 0;

  private final AlertPolicy policy =
      new AlertPolicy(
          new AlertSettings(1, 0.8, 0.4, 5), new PreictalSettings(4, 0.7, 10, 990, 2000));
  private final Map<String, AlertingState> states = new HashMap<>();
  private final List<Alert> alerts = new ArrayList<>();
  private Occupants occupants = new Occupants();
  private long now = 1_000_000_000;
  private float preictal;

  @Test
  void burdenCountsAcrossARestartAndAMoveAndOutlastsALostReader() {
    change("one", ADMITTED, "a");
    end(seizeAndRest(open("a", "first"), 300));
    end(seizeAndRest(open("a", "second"), 300));
    change("one", MOVED, "b");
    SessionRef third = seizeAndRest(open("b", "third"), 300);
    assertThat(steps(AlertKind.STATUS_EPILEPTICUS)).containsExactly("third RAISED 120");

    occupants = new Occupants();
    run(third, 2900, CALM);
    assertThat(steps(AlertKind.STATUS_EPILEPTICUS)).endsWith("third CLEARED 3121").hasSize(2);
  }

  @Test
  void withoutAStayARestartRestartsTheCount() {
    end(seizeAndRest(open("a", "first"), 500));
    end(seizeAndRest(open("a", "second"), 500));
    change("one", ADMITTED, "a");
    seizeAndRest(open("a", "third"), 500);
    assertThat(steps(AlertKind.STATUS_EPILEPTICUS)).isEmpty();
  }

  @Test
  void aSeizureContinuesThroughShortRestartsOnly() {
    change("one", ADMITTED, "a");
    change("two", ADMITTED, "b");
    for (String bed : List.of("a", "b")) {
      for (int part = 1; part <= 3; part++) {
        SessionRef session = open(bed, bed + part);
        run(session, 200, SEIZING);
        end(session);
        now += bed.equals("a") ? 30_000 : 121_000;
      }
    }
    assertThat(steps(AlertKind.STATUS_EPILEPTICUS))
        .containsExactly("a3 RAISED 140", "a3 CLEARED 200");
  }

  @Test
  void twoSourcesOnOnePatientDoNotCountASeizureTwice() {
    change("one", ADMITTED, "a");
    SessionRef one = open("a", "one");
    SessionRef other = open("a", "other");
    for (int second = 0; second < 520; second++) {
      run(one, 1, second < 480 ? SEIZING : CALM);
      now -= 1000;
      run(other, 1, second < 500 ? SEIZING : CALM);
    }
    assertThat(steps(AlertKind.ICTAL)).hasSize(4);
    assertThat(steps(AlertKind.STATUS_EPILEPTICUS)).isEmpty();
  }

  @Test
  void theNextPatientOnARunningSourceInheritsNoBurden() {
    change("one", ADMITTED, "a");
    SessionRef source = seizeAndRest(seizeAndRest(open("a", "s"), 400), 400);
    change("one", DISCHARGED, "a");
    change("two", ADMITTED, "a");
    run(source, 1, CALM);
    seizeAndRest(source, 500);
    assertThat(steps(AlertKind.STATUS_EPILEPTICUS))
        .containsExactly("s RAISED 750", "s CLEARED 861");
  }

  @Test
  void aDischargeNeitherClearsNorPutsOffTheAlertsOfASeizureThatGoesOn() {
    change("one", ADMITTED, "a");
    SessionRef source = open("a", "s");
    run(source, 500, SEIZING);
    change("one", DISCHARGED, "a");
    run(source, 200, SEIZING);
    assertThat(steps(AlertKind.ICTAL)).containsExactly("s RAISED 1");
    assertThat(steps(AlertKind.STATUS_EPILEPTICUS)).containsExactly("s RAISED 600");
  }

  @Test
  void aSeizureDoesNotContinueThroughAGapInWhichThePatientLeft() {
    change("one", ADMITTED, "a");
    SessionRef source = open("a", "s");
    run(source, 100, SEIZING);
    change("one", DISCHARGED, "a");
    change("two", ADMITTED, "a");
    apply(new Score(source, 900L, "m", SEIZING, Map.of(), false, null, null));
    assertThat(steps(AlertKind.ICTAL))
        .containsExactly("s RAISED 1", "s CLEARED 100", "s RAISED 900");
    assertThat(steps(AlertKind.STATUS_EPILEPTICUS)).isEmpty();
  }

  @Test
  void theNextPatientInheritsNeitherAWarningNorItsRefractoryTime() {
    change("one", ADMITTED, "a");
    SessionRef source = open("a", "s");
    preictal = 1;
    run(source, 100, CALM);
    change("one", DISCHARGED, "a");
    change("two", ADMITTED, "a");
    run(source, 100, CALM);
    assertThat(steps(AlertKind.PREICTAL))
        .containsExactly("s RAISED 5", "s CLEARED 101", "s RAISED 110");
  }

  @Test
  void whateverTheStaysSayEachAlertIsRaisedOnceAndSeizuresAreAlertedAsWithoutThem() {
    Random random = new Random(3);
    SessionRef source = open("a", "s");
    AlertingState alone = AlertPolicy.newState();
    List<Alert> expected = new ArrayList<>();
    float ictal = CALM;
    for (long second = 1; second <= 20_000; second++) {
      ictal = random.nextInt(200) == 0 ? 1 - ictal : ictal;
      if (random.nextInt(150) == 0) {
        Map<String, Long> where = Map.of("s", second + random.nextInt(-2000, 50));
        StayChange change = List.of(StayChange.values()).get(random.nextInt(4));
        String bed = random.nextBoolean() ? "a" : "b";
        String stay =
            change == ADMITTED
                ? "at " + second
                : occupants.stays().open().stream().findAny().map(Stay::id).orElse("none");
        occupants
            .stays()
            .add(new StayEvent(stay, change, "p", bed, "x", now, where, List.of()), now);
      }
      preictal = 1 - ictal;
      expected.addAll(
          policy.apply(alone, new Score(source, second, "m", ictal, Map.of(), false, null, null)));
      run(source, 1, ictal);
    }
    assertThat(occupants.stays().all()).hasSizeGreaterThan(3);
    assertThat(alerts)
        .filteredOn(alert -> alert.getKind() == AlertKind.ICTAL)
        .isEqualTo(expected.stream().filter(alert -> alert.getKind() == AlertKind.ICTAL).toList());
    assertThat(alerts)
        .extracting(alert -> alert.getId() + alert.getPhase())
        .doesNotHaveDuplicates();
    assertThat(alerts)
        .allMatch(alert -> alert.getOnsetSeconds() >= 0)
        .allMatch(alert -> alert.getEndSeconds().orElse(1e9) >= alert.getOnsetSeconds());
  }

  private SessionRef open(String bed, String id) {
    states.put(id, AlertPolicy.newState());
    return new SessionRef(bed, id, Origin.LIVE, now, null, false, 1.0);
  }

  private SessionRef seizeAndRest(SessionRef session, int seconds) {
    run(session, seconds, SEIZING);
    run(session, 30, CALM);
    return session;
  }

  private void run(SessionRef session, int seconds, float ictal) {
    for (int i = 0; i < seconds; i++) {
      now += 1000;
      long second = state(session).getSecond() + 1;
      Prediction prediction = new Prediction("p", Map.of("preictal", preictal));
      apply(new Score(session, second, "m", ictal, Map.of(), false, prediction, null));
    }
  }

  private void end(SessionRef session) {
    apply(Sessions.endMarker(session));
  }

  private void apply(Score score) {
    for (Alert alert :
        policy.apply(state(score.getSession()), score, false, occupants.of(score).orElse(null))) {
      alerts.add(alert);
      occupants.add(alert, now);
    }
  }

  private void change(String stay, StayChange change, String bed) {
    Map<String, Long> seconds = new HashMap<>();
    states.forEach((id, state) -> seconds.put(id, state.getSecond()));
    occupants
        .stays()
        .add(new StayEvent(stay, change, stay, bed, "x", now, seconds, List.of()), now);
  }

  private AlertingState state(SessionRef session) {
    return requireNonNull(states.get(session.getId()));
  }

  private List<String> steps(AlertKind kind) {
    return alerts.stream()
        .filter(alert -> alert.getKind() == kind)
        .map(
            one ->
                one.getSession().getId() + " " + one.getPhase() + " " + (long) one.getAtSeconds())
        .toList();
  }
}
