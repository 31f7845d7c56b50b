package io.ictus.gateway.state;

import static io.ictus.gateway.Alerts.alert;
import static io.ictus.gateway.Alerts.session;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AgedWardTest {
  private static final SessionRef LIVE = session("bed", "live", Origin.LIVE, 0);
  private static final SessionRef REPLAY = session("archive", "replay", Origin.REPLAY, 0);

  private final WardState ward = new WardState(1, 100, 10, 5);
  private long offset;

  @Test
  void oneCapHoldsForAllPartitionsAndTheOldestGoWhicheverIsReadFirst() throws Exception {
    for (boolean busyFirst : new boolean[] {true, false}) {
      AlertLog log = new AlertLog(1, 100);
      for (int partition : busyFirst ? List.of(0, 1, 2) : List.of(2, 1, 0)) {
        // Partition 0 is busy, 1 is recent, and 2 is quiet and old.
        int count = List.of(200, 40, 10).get(partition);
        int firstMillis = List.of(1000, 2000, 0).get(partition);
        for (int i = 0; i < count; i++) {
          log.add(
              new AlertRecord(
                  alert(LIVE, AlertKind.ICTAL, i, null), partition, i, firstMillis + i));
        }
      }
      assertThat(log.await(log.beginning(), Duration.ZERO)).hasSize(100);
      assertThat(log.pastEvicted(log.beginning()).offsets()).isEqualTo(Map.of(0, 150L));
      assertThat(log.pastEvicted(log.end())).isEqualTo(log.end());
    }
  }

  @Test
  void openAlertsAndAPatientsSeizuresOutlastAFloodOfReplays() {
    add(alert(LIVE, AlertKind.NO_SIGNAL, 0, null));
    add(alert(LIVE, AlertKind.ICTAL, 10, 20.0));
    add(alert(LIVE, AlertKind.ICTAL, 30, 40.0));
    add(alert(LIVE, AlertKind.POOR_SIGNAL, 50, 60.0));
    ward.add(review("live:ICTAL:30", ReviewKind.ACKNOWLEDGED, null, null));
    ward.add(review("live:ICTAL:30", ReviewKind.TRUE_ALERT, 25.0, 40.0));
    IntStream.range(0, 500).forEach(i -> add(alert(REPLAY, AlertKind.ICTAL, i, i + 0.5)));

    assertThat(history()).hasSize(100 + 10 + 1);
    assertThat(ward.bed("bed", 0).alerts())
        .extracting(incident -> incident.alert().getId())
        .containsExactly("live:NO_SIGNAL:0", "live:ICTAL:10");
    assertThat(ward.seizures(ward.sessions().get("live")))
        .extracting(seizure -> seizure.event().onsetSeconds())
        .containsExactly(10.0, 25.0);
  }

  @Test
  void aBedListsEveryOpenAlertAndTheNextSeizureOnceANewerOneIsAcknowledged() {
    add(alert(LIVE, AlertKind.NO_SIGNAL, 0, null));
    IntStream.range(0, 50).forEach(i -> add(alert(LIVE, AlertKind.ICTAL, i, i + 0.5)));
    assertThat(ward.bed("bed", 0).alerts()).hasSize(21);
    IntStream.range(1, 50)
        .forEach(i -> ward.add(review("live:ICTAL:" + i, ReviewKind.ACKNOWLEDGED, null, null)));
    assertThat(ward.bed("bed", 0).alerts())
        .extracting(incident -> incident.alert().getId())
        .containsExactly("live:NO_SIGNAL:0", "live:ICTAL:0");
  }

  @Test
  void theOldestEndedSessionsGoWithTheirMissedSeizuresButNotTheirAlerts() {
    SessionRef open = session("other", "open", Origin.LIVE, 0);
    ward.sessions().add(new Session(open, SessionState.OPEN, 0L, 0L, 0L), 0);
    add(alert(LIVE, AlertKind.ICTAL, 10, 20.0));
    ward.add(review("missed", ReviewKind.MISSED_SEIZURE, 1.0, 2.0));
    for (int i = 1; i <= 20; i++) {
      SessionRef ref = session("bed", "s" + i, Origin.REPLAY, 1000L * i);
      ward.sessions().add(new Session(ref, SessionState.SCORED, 0L, 0L, 0L), 1000L * i);
    }
    assertThat(ward.sessions().on("bed"))
        .extracting(view -> view.ref().getId())
        .containsExactly("s16", "s17", "s18", "s19", "s20");
    assertThat(ward.sessions().get("open").ended()).isFalse();
    assertThat(ward.reviews().missed("live")).isEmpty();
    assertThat(ward.bed("bed", 0).state()).isEqualTo(BedState.UNACKNOWLEDGED);
  }

  @Test
  void reviewsOfUnknownAlertsAreDroppedUnlessTheAlertFollowsSoon() {
    ward.add(review("live:ICTAL:1", ReviewKind.ACKNOWLEDGED, null, null));
    ward.add(review("live:ICTAL:2", ReviewKind.ACKNOWLEDGED, null, null));
    add(alert(LIVE, AlertKind.ICTAL, 1, null));
    IntStream.range(0, 10_000)
        .forEach(i -> ward.add(review("gone" + i, ReviewKind.ACKNOWLEDGED, null, null)));
    add(alert(LIVE, AlertKind.ICTAL, 2, null));
    assertThat(ward.incidents().get("live:ICTAL:1").acknowledgement()).isNotNull();
    assertThat(ward.incidents().get("live:ICTAL:2").acknowledgement()).isNull();
  }

  @Test
  void anOldSeizureCountsInTheBurdenIfAReviewerMovesItIntoTheHour() {
    score(LIVE, 10_000);
    add(alert(LIVE, AlertKind.ICTAL, 10, 20.0));
    assertThat(ward.bed("bed", 0).burden()).isEqualTo(new Burden(0, 0));
    ward.add(review("live:ICTAL:10", ReviewKind.TRUE_ALERT, 9000.0, 9030.0));
    assertThat(ward.bed("bed", 0).burden()).isEqualTo(new Burden(1, 30));
  }

  @Test
  void onlyTheSessionsThatWereScoredLastKeepTheirScores() {
    score(REPLAY, 1);
    for (int i = 1; i <= SessionIndex.MAX_SCORED; i++) {
      score(session("many", "s" + i, Origin.REPLAY, 0), 1);
      score(LIVE, i);
    }
    assertThat(ward.sessions().get("replay").latest()).isNull();
    assertThat(ward.bed("bed", 0).trend()).noneMatch(value -> value.isNaN());
  }

  @Test
  void pagesOfTheHistoryJoinUp() {
    IntStream.range(0, 600).forEach(i -> add(alert(LIVE, AlertKind.ICTAL, i, null)));
    List<Incident> all = history();
    assertThat(ward.incidents().history(Optional.of(all.get(9).cursor()), one -> true, 1000))
        .isEqualTo(all.subList(10, 600));
  }

  private List<Incident> history() {
    return ward.incidents().history(Optional.empty(), one -> true, Integer.MAX_VALUE);
  }

  private void score(SessionRef session, long second) {
    ward.sessions().add(new Score(session, second, "m", 0.1f, Map.of(), false, null, null), 0, 0);
  }

  private void add(Alert alert) {
    offset++;
    ward.add(new AlertRecord(alert, 0, offset, offset));
  }

  private static Review review(String subject, ReviewKind kind, Double onset, Double end) {
    return new Review(subject, "live", kind, "r", 0L, "", onset, end);
  }
}
