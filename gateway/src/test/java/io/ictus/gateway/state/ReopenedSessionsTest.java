package io.ictus.gateway.state;

import static io.ictus.gateway.Alerts.alert;
import static io.ictus.gateway.Alerts.session;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each test reads its topics in many orders, as gateways do after a restart. */
class ReopenedSessionsTest {
  private static final long NOW = 10_000_000;
  private static final SessionRef FIRST = session("bed", "first", Origin.LIVE, NOW - 100_000);
  private static final SessionRef SECOND = session("bed", "second", Origin.LIVE, NOW - 50_000);

  private long offset;

  @Test
  void anOpenRecordAfterTheEndOpensTheSessionWithItsTrendAndBurden() {
    assertThat(
            beds(
                List.of(open(FIRST), open(SECOND), ended(FIRST), ended(SECOND), open(FIRST)),
                List.of(score(FIRST, 40, NOW - 60_000), marker(FIRST), score(FIRST, 100, NOW)),
                List.of(step(alert(FIRST, AlertKind.ICTAL, 90, null)))))
        .allSatisfy(
            bed -> {
              assertThat(bed.session().ref()).isEqualTo(FIRST);
              assertThat(bed.session().ended()).isFalse();
              assertThat(bed.state()).isEqualTo(BedState.SEIZURE);
              assertThat(bed.burden()).isEqualTo(new Burden(1, 10));
              assertThat(bed.trend()).filteredOn(value -> !value.isNaN()).hasSize(2);
            });
  }

  @Test
  void anEndedSessionStaysEndedWhenItsRecordIsDeletedOrGone() {
    for (List<Consumer<WardState>> records :
        List.of(
            List.of(open(FIRST), ended(FIRST), deleted(FIRST)),
            List.of(deleted(FIRST)),
            List.<Consumer<WardState>>of())) {
      assertThat(
              beds(
                  records,
                  List.of(score(FIRST, 40, NOW - 60_000), marker(FIRST)),
                  List.of(
                      step(alert(FIRST, AlertKind.NO_SIGNAL, 40, null)),
                      step(alert(FIRST, AlertKind.NO_SIGNAL, 40, 40.0)))))
          .extracting(Bed::state)
          .containsOnly(BedState.ENDED);
    }
  }

  @Test
  void aSessionThatIsScoredStaysOpenWhenItsRecordIsDeleted() {
    assertThat(
            beds(List.of(open(FIRST), deleted(FIRST)), List.of(score(FIRST, 100, NOW)), List.of()))
        .extracting(Bed::state)
        .containsOnly(BedState.MONITORING);
  }

  @Test
  void theSessionThatIsBeingScoredShowsWhicheverClockSteppedBack() {
    for (long otherMillis : new long[] {NOW - 40_000, NOW + 3_600_000}) {
      assertThat(
              beds(
                  List.of(open(SECOND), open(FIRST)),
                  List.of(score(SECOND, 10, otherMillis), score(FIRST, 1, NOW)),
                  List.of()))
          .extracting(bed -> bed.session().ref())
          .containsOnly(FIRST);
    }
  }

  @Test
  void twoSessionsThatAreBothScoredDoNotTakeTurnsAndBothShowTheirAlerts() {
    assertThat(
            beds(
                List.of(open(FIRST), open(SECOND)),
                List.of(score(SECOND, 50, NOW - 500), score(FIRST, 100, NOW)),
                List.of(step(alert(FIRST, AlertKind.ICTAL, 90, null)))))
        .allSatisfy(
            bed -> {
              assertThat(bed.session().ref()).isEqualTo(SECOND);
              assertThat(bed.state()).isEqualTo(BedState.SEIZURE);
            });
  }

  @Test
  void aSessionWithoutAFirstScoreShowsItsAlert() {
    Alert silence = alert(FIRST, AlertKind.NO_SIGNAL, 0, null);
    silence.setModel("");
    silence.setAtSeconds(0);
    assertThat(beds(List.of(open(FIRST)), List.of(), List.of(step(silence))))
        .allSatisfy(
            bed -> {
              assertThat(bed.state()).isEqualTo(BedState.NO_SIGNAL);
              assertThat(bed.alerts()).extracting(Incident::alert).containsExactly(silence);
            });
  }

  private static List<Bed> beds(
      List<Consumer<WardState>> sessions,
      List<Consumer<WardState>> scores,
      List<Consumer<WardState>> alerts) {
    Random random = new Random(1);
    return IntStream.range(0, 100)
        .mapToObj(
            unused -> {
              WardState ward = new WardState(1);
              List<Deque<Consumer<WardState>>> topics = new ArrayList<>();
              Stream.of(sessions, scores, alerts).map(ArrayDeque::new).forEach(topics::add);
              topics.removeIf(Deque::isEmpty);
              while (!topics.isEmpty()) {
                topics.get(random.nextInt(topics.size())).remove().accept(ward);
                topics.removeIf(Deque::isEmpty);
              }
              return ward.bed("bed", NOW);
            })
        .toList();
  }

  private static Consumer<WardState> open(SessionRef ref) {
    return ward -> ward.sessions().add(new Session(ref, SessionState.OPEN, 0L, 0L, 0L), NOW);
  }

  private static Consumer<WardState> ended(SessionRef ref) {
    return ward -> ward.sessions().add(new Session(ref, SessionState.SCORED, 1L, 0L, 40L), NOW);
  }

  private static Consumer<WardState> deleted(SessionRef ref) {
    return ward -> ward.sessions().deleteRecord(ref.getId());
  }

  private static Consumer<WardState> score(SessionRef ref, long second, long millis) {
    Score score = new Score(ref, second, "m", 0.1f, Map.of(), false, null, null);
    return ward -> ward.sessions().add(score, millis, millis);
  }

  private static Consumer<WardState> marker(SessionRef ref) {
    return ward -> ward.sessions().add(Sessions.endMarker(ref), NOW, NOW);
  }

  private Consumer<WardState> step(Alert alert) {
    AlertRecord record = new AlertRecord(alert, 0, offset++, NOW);
    return ward -> ward.add(record);
  }
}
