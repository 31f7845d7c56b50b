package io.ictus.simulation;

import static io.ictus.schemas.event.AlertKind.ICTAL;
import static io.ictus.schemas.event.AlertKind.NO_SIGNAL;
import static io.ictus.schemas.event.AlertPhase.CLEARED;
import static io.ictus.schemas.event.AlertPhase.RAISED;
import static io.ictus.schemas.event.AlertPhase.UPDATED;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.simulation.Checker.Rule;
import io.ictus.simulation.History.Seen;
import io.ictus.simulation.History.Sent;
import io.ictus.simulation.History.Span;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each history lasts 300 s, and the patient has a seizure from 100 to 130 s. */
class CheckerTest {
  private static final String BED = "bed";

  private final History history = new History();

  CheckerTest() {
    history.endMillis = 300_000;
    history.seizures.add(new History.Seizure(BED, seconds(100, 130)));
  }

  @Test
  void aSeizureThatIsAlertedInTimePasses() {
    alert(source(Origin.LIVE, 0, 300), ICTAL, 105, 150);
    assertThat(broken()).isEmpty();
    assertThat(new Checker(history).judged)
        .containsEntry(Rule.NEVER_SILENT, 1)
        .containsEntry(Rule.HEALTHY_SEIZURE_ALERTED, 1);
  }

  @Test
  void aFaultDoesNotExcuseAMissedSeizure() {
    source(Origin.LIVE, 0, 300);
    fault(90, 140);
    assertThat(broken()).containsExactly(Rule.NEVER_SILENT);
  }

  @Test
  void aLateAlertIsRefused() {
    alert(source(Origin.LIVE, 0, 300), ICTAL, 120, 150);
    assertThat(broken()).containsExactly(Rule.NEVER_SILENT, Rule.HEALTHY_SEIZURE_ALERTED);
  }

  @Test
  void noSignalStandsInForAnAlertOnlyWhileItIsOpen() {
    Sent sent = source(Origin.LIVE, 0, 300);
    fault(90, 140);
    alert(sent, NO_SIGNAL, 95, 105);
    assertThat(broken()).containsExactly(Rule.NEVER_SILENT);
    alert(sent, NO_SIGNAL, 110, 140);
    assertThat(broken()).isEmpty();
  }

  @Test
  void aReplaysAlertDoesNotStandInForThePatients() {
    source(Origin.LIVE, 0, 300);
    fault(90, 140);
    alert(source(Origin.REPLAY, 0, 300), ICTAL, 105, 150);
    assertThat(broken()).containsExactly(Rule.NEVER_SILENT);
  }

  @Test
  void onlyTheTimeInWhichAlertingWasDownIsExcused() {
    source(Origin.LIVE, 0, 300);
    fault(90, 140);
    history.alertingDown.add(seconds(90, 105));
    assertThat(broken()).containsExactly(Rule.NEVER_SILENT);
    history.alertingDown.add(seconds(110, 120));
    assertThat(broken()).isEmpty();
  }

  @Test
  void aNoSignalThatNeverClearsIsRefused() {
    fault(10, 20);
    step(source(Origin.LIVE, 0, 300), NO_SIGNAL, RAISED, 15, 15);
    assertThat(broken())
        .containsExactlyInAnyOrder(Rule.NO_FALSE_NO_SIGNAL, Rule.HEALTHY_SEIZURE_ALERTED);
  }

  @Test
  void aBriefNoSignalWithoutAFaultIsRefused() {
    Sent sent = source(Origin.LIVE, 0, 300);
    alert(sent, NO_SIGNAL, 30, 31);
    alert(sent, ICTAL, 105, 150);
    assertThat(broken()).containsExactly(Rule.NO_FALSE_NO_SIGNAL);
  }

  @Test
  void aDeadSourcesNoSignalMustBeRaisedAndMustClearOnceItIsReplaced() {
    Sent dead = source(Origin.LIVE, 0, 50);
    assertThat(broken()).containsExactly(Rule.SILENT_SOURCE_REPORTED);
    step(dead, NO_SIGNAL, RAISED, 50, 54);
    assertThat(broken()).isEmpty();
    fault(200, 201);
    source(Origin.LIVE, 200, 300);
    assertThat(broken()).containsExactly(Rule.NO_FALSE_NO_SIGNAL);
  }

  @Test
  void aSendingSessionMustNotStayEnded() {
    Sent sent = source(Origin.LIVE, 0, 300);
    alert(sent, ICTAL, 105, 150);
    fault(200, 201);
    mark(sent, SessionState.SCORED, 200);
    assertThat(broken()).containsExactly(Rule.SENDING_SESSION_OPEN);
    mark(sent, SessionState.OPEN, 202);
    assertThat(broken()).isEmpty();
  }

  @Test
  void phasesOutOfOrderAreRefused() {
    Sent replay = source(Origin.REPLAY, 0, 300);
    for (List<AlertPhase> phases :
        List.of(
            List.of(UPDATED),
            List.of(CLEARED),
            List.of(RAISED, RAISED),
            List.of(RAISED, CLEARED, CLEARED),
            List.of(RAISED, CLEARED, UPDATED),
            List.of(RAISED, CLEARED, RAISED))) {
      history.alerts.clear();
      phases.forEach(phase -> step(replay, ICTAL, phase, 10, 10));
      assertThat(broken()).as(phases.toString()).containsExactly(Rule.PHASES_IN_ORDER);
    }
  }

  @Test
  void aCleanEndLeavesNothingOpen() {
    Sent sent = source(Origin.LIVE, 0, 120);
    sent.endedCleanlyMillis = 120_000;
    assertThat(broken()).containsExactly(Rule.CLEAN_END);
    mark(sent, SessionState.SCORED, 121);
    step(sent, ICTAL, RAISED, 105, 105);
    assertThat(broken()).containsExactly(Rule.CLEAN_END);
    step(sent, ICTAL, CLEARED, 105, 121);
    assertThat(broken()).isEmpty();
  }

  @Test
  void aKilledReplayMustBeEnded() {
    Sent replay = source(Origin.REPLAY, 0, 50);
    replay.diedMillis = 50_000;
    assertThat(broken()).containsExactly(Rule.KILLED_REPLAY_ENDED);
    mark(replay, SessionState.SCORED, 170);
    assertThat(broken()).isEmpty();
  }

  private List<Rule> broken() {
    return new Checker(history).violations.stream().map(Checker.Violation::rule).toList();
  }

  private Sent source(Origin origin, int from, int to) {
    String id = "session-" + history.sources.size();
    Sent sent = new Sent(new SessionRef(BED, id, origin, 0L, null, false, 1.0), 1000L * from, true);
    for (int second = from; second < to; second++) {
      sent.deliveries.add(new History.Delivery(1000L * (second + 1), seconds(second, second + 1)));
    }
    history.sources.add(sent);
    mark(sent, SessionState.OPEN, from);
    return sent;
  }

  private void fault(int from, int to) {
    history.faults.add(new History.Fault(BED, seconds(from, to), "a fault"));
  }

  private void mark(Sent sent, SessionState state, int second) {
    history.sessions.add(new Seen<>(1000L * second, new Session(sent.session, state, 0L, 0L, 0L)));
  }

  private void alert(Sent sent, AlertKind kind, int raised, int cleared) {
    step(sent, kind, RAISED, raised, raised);
    step(sent, kind, CLEARED, raised, cleared);
  }

  private void step(Sent sent, AlertKind kind, AlertPhase phase, int onset, int second) {
    Alert alert = new Alert();
    alert.setId(sent.session.getId() + ":" + kind + ":" + onset);
    alert.setSession(sent.session);
    alert.setKind(kind);
    alert.setPhase(phase);
    history.alerts.add(new Seen<>(1000L * second, alert));
  }

  private static Span seconds(int from, int to) {
    return new Span(1000L * from, 1000L * to);
  }
}
