package io.ictus.gateway.state;

import static io.ictus.gateway.Alerts.alert;
import static io.ictus.gateway.Alerts.session;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WardStateTest {
  private static final SessionRef LIVE = session("bed-2", "live", Origin.LIVE, 0);

  private final WardState ward = new WardState(1);
  private long offset;

  @Test
  void aSeizureStaysUntilItIsBothOverAndAcknowledgedAndTheFirstNameCounts() {
    score(LIVE, 60);
    add(alert(LIVE, AlertKind.ICTAL, 10, null));
    add(alert(LIVE, AlertKind.ICTAL, 10, 40.0));
    assertThat(state()).isEqualTo(BedState.UNACKNOWLEDGED);
    review("live:ICTAL:10", ReviewKind.ACKNOWLEDGED, "first", null, null);
    review("live:ICTAL:10", ReviewKind.ACKNOWLEDGED, "second", null, null);
    assertThat(state()).isEqualTo(BedState.MONITORING);
    assertThat(ward.incidents().get("live:ICTAL:10").acknowledgement().getBy()).isEqualTo("first");

    add(alert(LIVE, AlertKind.ICTAL, 50, null));
    review("live:ICTAL:50", ReviewKind.ACKNOWLEDGED, "first", null, null);
    assertThat(state()).isEqualTo(BedState.SEIZURE);
  }

  @Test
  void aBedWhoseScoresStopIsNotCalmEvenWithoutAnAlert() {
    score(LIVE, 1);
    assertThat(ward.bed("bed-2", 5000).state()).isEqualTo(BedState.MONITORING);
    assertThat(ward.bed("bed-2", 5001).state()).isEqualTo(BedState.NO_SIGNAL);
  }

  @Test
  void aReplayOnAPatientsBedNeitherHidesNorAlarmsIt() {
    SessionRef replay = session("bed-2", "replay", Origin.REPLAY, 1);
    score(LIVE, 60);
    score(replay, 60);
    add(alert(replay, AlertKind.ICTAL, 10, null));
    assertThat(ward.bed("bed-2", 0))
        .extracting(bed -> bed.session().ref(), Bed::state, Bed::burden)
        .containsExactly(LIVE, BedState.MONITORING, new Burden(0, 0));
  }

  @Test
  void aPatientsUnacknowledgedSeizureOutlastsTheSessionAndALaterReplay() {
    add(alert(LIVE, AlertKind.ICTAL, 10, 40.0));
    ward.sessions().add(new Session(LIVE, SessionState.SCORED, 50L, 2L, 50L), 0);
    score(session("bed-2", "replay", Origin.REPLAY, 1), 5);
    assertThat(ward.bed("bed-2", 0))
        .extracting(bed -> bed.session().ref(), Bed::state)
        .containsExactly(LIVE, BedState.UNACKNOWLEDGED);
  }

  @Test
  void anAcknowledgementLapsesWhenThePriorityRises() {
    Alert low = alert(LIVE, AlertKind.POOR_SIGNAL, 1, null);
    low.setPriority(Priority.LOW);
    add(low);
    review(low.getId(), ReviewKind.ACKNOWLEDGED, "desk", null, null);
    assertThat(ward.incidents().get(low.getId()).acknowledgement()).isNotNull();
    ward.add(new AlertRecord(alert(LIVE, AlertKind.POOR_SIGNAL, 1, null), 0, offset++, 1000));
    assertThat(ward.incidents().get(low.getId()).acknowledgement()).isNull();
  }

  @Test
  void burdenIsTheLastHourAcrossRestartsAsReviewersCorrectedIt() {
    SessionRef earlier = session("bed-2", "earlier", Origin.LIVE, -3_000_000);
    score(earlier, 2900);
    score(LIVE, 1000);
    add(alert(earlier, AlertKind.ICTAL, 100, 200.0));
    add(alert(earlier, AlertKind.ICTAL, 380, 430.0));
    add(alert(LIVE, AlertKind.ICTAL, 100, 200.0));
    add(alert(LIVE, AlertKind.ICTAL, 300, 340.0));
    add(alert(LIVE, AlertKind.ICTAL, 980, null));
    assertThat(ward.bed("bed-2", 0).burden()).isEqualTo(new Burden(4, 30 + 100 + 40 + 20));

    review("live:ICTAL:100", ReviewKind.FALSE_ALERT, "r", null, null);
    review("live:ICTAL:300", ReviewKind.TRUE_ALERT, "r", 290.0, 350.0);
    review("overlapping", ReviewKind.MISSED_SEIZURE, "r", 340.0, 360.0);
    review("mistake", ReviewKind.MISSED_SEIZURE, "r", 500.0, 600.0);
    review("mistake", ReviewKind.WITHDRAWN, "r", null, null);
    assertThat(ward.bed("bed-2", 0).burden()).isEqualTo(new Burden(3, 30 + 70 + 20));
  }

  @Test
  void bedsComeWorstFirstThenByNumber() {
    Stream.of("bed-10", "bed-9", "bed-11", "bed-12")
        .forEach(bed -> score(session(bed, bed, Origin.LIVE, 0), 30));
    SessionRef replay = session("archive", "archive", Origin.REPLAY, 0);
    add(alert(replay, AlertKind.ICTAL, 1, null));
    add(alert(session("bed-11", "bed-11", Origin.LIVE, 0), AlertKind.PREICTAL, 1, null));
    add(alert(session("bed-12", "bed-12", Origin.LIVE, 0), AlertKind.ICTAL, 1, null));
    assertThat(
            ward.sessions().beds().stream()
                .map(bed -> ward.bed(bed, 0))
                .sorted(Bed.WORST_FIRST)
                .map(Bed::name))
        .containsExactly("bed-12", "bed-11", "archive", "bed-9", "bed-10");
  }

  private BedState state() {
    return ward.bed("bed-2", 0).state();
  }

  private void score(SessionRef session, long second) {
    ward.sessions().add(new Score(session, second, "m", 0.1f, Map.of(), false, null, null), 0, 0);
  }

  private void add(Alert alert) {
    ward.add(new AlertRecord(alert, 0, offset++, 0));
  }

  private void review(String subject, ReviewKind kind, String by, Double onset, Double end) {
    ward.reviews().add(new Review(subject, "live", kind, by, 0L, "", onset, end));
  }
}
