package io.ictus.gateway.state;

import static io.ictus.gateway.Alerts.alert;
import static io.ictus.gateway.Alerts.session;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Assignment;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.schemas.state.StayChange;
import io.ictus.schemas.state.StayEvent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OccupancyTest {
  private final WardState ward = new WardState(1);
  private long now = 1_000_000_000;
  private long offset;

  @ParameterizedTest
  @ValueSource(longs = {0, -86_400_000, 86_400_000})
  void aSourceThatRunsOnGivesTheNextPatientNothingWhateverItsClock(long clockError) {
    admit("first", "a");
    SessionRef source = session("a", "s", Origin.LIVE, now + clockError);
    run(source, 100);
    seizure(source, 20, 60);
    assertThat(bed("a").burden()).isEqualTo(new Burden(1, 40));

    discharge("first", "a");
    run(source, 50);
    seizure(source, 110, 120);
    assertThat(bed("a").burden()).isEqualTo(new Burden(1, 10));

    admit("second", "a");
    run(source, 20);
    assertThat(bed("a").burden()).isEqualTo(new Burden(0, 0));
    assertThat(bed("a").trend()).filteredOn(value -> !value.isNaN()).hasSize(4);
    assertThat(bed("a").alerts())
        .as("unacknowledged seizures")
        .hasSize(2)
        .allMatch(incident -> ward.occupancy().isOfEarlierOccupant(incident.alert()));
    assertThat(ward.occupancy().isOfEarlierOccupant(alert(source, AlertKind.ICTAL, 155, 165.0)))
        .isFalse();
    assertThat(parts("first")).containsExactly("s 0-100");
    assertThat(parts("second")).containsExactly("s 150-170");
    assertThat(ward.occupancy().of(bed("a").session()).patient()).isNull();
  }

  @Test
  void aSourceThatWasStartedForThePatientJoinsWithUpToAnHour() {
    SessionRef ended = session("a", "ended", Origin.LIVE, now);
    run(ended, 30);
    end(ended);
    SessionRef lately = session("a", "lately", Origin.LIVE, now);
    run(lately, 100);
    seizure(lately, 20, 60);
    admit("one", "a");
    assertThat(parts("one")).containsExactly("lately 0-100");
    assertThat(bed("a").burden()).isEqualTo(new Burden(1, 40));
    assertThat(ward.occupancy().of(bed("a").session()).patient()).isEqualTo("code of one");

    run(session("b", "long", Origin.LIVE, now), 4000);
    admit("two", "b");
    assertThat(parts("two")).containsExactly("long 400-4000");
  }

  @Test
  void burdenAndTimelineFollowAMoveAndLeaveOutReplaysAndTheNewBedsPast() {
    admit("other", "b");
    SessionRef others = session("b", "others", Origin.LIVE, now);
    run(others, 50);
    seizure(others, 0, 45);
    end(others);
    discharge("other", "b");
    admit("one", "a");
    SessionRef before = session("a", "before", Origin.LIVE, now);
    run(before, 100);
    seizure(before, 20, 60);
    run(session("a", "replay", Origin.REPLAY, now), 10);
    end(before);

    Map<String, Long> seconds = new HashMap<>(ward.occupancy().leaving("a", now));
    seconds.putAll(ward.occupancy().entering("b", now));
    change("one", StayChange.MOVED, "b", seconds);
    SessionRef after = session("b", "after", Origin.LIVE, now);
    run(after, 30);
    seizure(after, 10, 15);

    assertThat(bed("b").burden()).isEqualTo(new Burden(2, 45));
    assertThat(parts("one")).containsExactly("before 0-100", "after 0-30");
    assertThat(ward.occupancy().ofOccupant("a").parts()).isEmpty();
  }

  @Test
  void aDischargedBedGoesOnlyOnceItsEegHasEndedAndItsSeizureIsAcknowledged() {
    admit("one", "a");
    SessionRef source = session("a", "s", Origin.LIVE, now);
    run(source, 100);
    seizure(source, 20, 60);
    discharge("one", "a");
    run(source, 10);
    end(source);
    assertThat(bed("a").state()).isEqualTo(BedState.UNACKNOWLEDGED);
    assertThat(bed("a").session().latest()).isNull();

    ward.add(new Review("s:ICTAL:20", "s", ReviewKind.ACKNOWLEDGED, "nurse", now, "", null, null));
    assertThat(ward.beds(now)).isEmpty();
    assertThat(ward.audit().find(entry -> true, 9))
        .extracting(Audit.Entry::action, Audit.Entry::stay)
        .containsExactly(
            tuple("ACKNOWLEDGED", "one"), tuple("DISCHARGED", "one"), tuple("ADMITTED", "one"));

    admit("two", "a");
    assertThat(ward.beds(now)).as("while the next patient has no EEG").isEmpty();
    ward.sessions().add(new Session(source, SessionState.OPEN, 0L, 0L, 0L), now);
    run(source, 10);
    assertThat(bed("a").state()).isEqualTo(BedState.MONITORING);
    assertThat(parts("two")).containsExactly("s 110-120");
  }

  @Test
  void eegThatASilentSourceSendsLateStaysWithThePatientWhoWasThere() {
    admit("first", "a");
    SessionRef source = session("a", "s", Origin.LIVE, now);
    run(source, 100);
    now += 60_000;
    discharge("first", "a");
    admit("second", "a");
    run(source, 90);

    assertThat(parts("first")).containsExactly("s 0-160");
    assertThat(parts("second")).containsExactly("s 160-190");
  }

  @Test
  void aSourceWhoseScoresAreLateIsStillSending() {
    SessionRef source = session("a", "s", Origin.LIVE, now);
    run(source, 100);
    now += 8000;
    ward.sessions()
        .add(new Score(source, 101L, "m", 0.1f, Map.of(), false, null, null), now - 7000, now);
    assertThat(ward.sessions().get("s").isSilent(now)).isTrue();
    admit("one", "a");
    assertThat(parts("one")).containsExactly("s 0-101");
    assertThat(ward.sessions().isBeingScored("s", now + 3500))
        .as("by the time of NO_SIGNAL")
        .isFalse();
  }

  @Test
  void noneOfManySessionsOfASourceWithAFastClockGoesToTheNextPatient() {
    admit("first", "a");
    for (int restart = 0; restart < 8; restart++) {
      SessionRef source = session("a", "s" + restart, Origin.LIVE, now + 86_400_000);
      run(source, 100);
      end(source);
    }
    discharge("first", "a");
    admit("second", "a");
    assertThat(parts("first")).hasSize(8);
    assertThat(parts("second")).isEmpty();
  }

  @Test
  void aSessionThatReopensAfterManyReplaysKeepsItsPastWithItsPatient() {
    admit("first", "a");
    SessionRef source = session("a", "s", Origin.LIVE, now);
    run(source, 100);
    end(source);
    for (int upload = 0; upload < 8; upload++) {
      SessionRef replay = session("a", "replay" + upload, Origin.REPLAY, now);
      run(replay, 100);
      end(replay);
    }
    discharge("first", "a");
    admit("second", "a");
    ward.sessions().add(new Session(source, SessionState.OPEN, 0L, 0L, 0L), now);
    run(source, 10);
    assertThat(parts("first")).containsExactly("s 0-100");
    assertThat(parts("second")).containsExactly("s 100-110");
  }

  @Test
  void aPatientWhoReturnsToABedOwnsTheirEarlierSeizuresThereAndNoOthers() {
    admit("one", "a");
    SessionRef source = session("a", "s", Origin.LIVE, now);
    run(source, 100);
    change("one", StayChange.MOVED, "b", ward.occupancy().leaving("a", now));
    run(source, 100);
    change("one", StayChange.MOVED, "a", ward.occupancy().entering("a", now));
    assertThat(ward.occupancy().isOfEarlierOccupant(alert(source, AlertKind.ICTAL, 20, 60.0)))
        .isFalse();
    assertThat(ward.occupancy().isOfEarlierOccupant(alert(source, AlertKind.ICTAL, 120, 160.0)))
        .isTrue();
  }

  @Test
  void anAssignmentWaitsForThePatientAndLapsesWhenTheyLeave() {
    ward.assign("a", new Assignment("adapted", "admin", now));
    change("any", StayChange.REMOVED, "a", Map.of());
    admit("one", "a");
    assertThat(ward.assignment("a")).isPresent();

    discharge("one", "a");
    assertThat(ward.assignment("a")).isEmpty();
  }

  @Test
  void theAuditKeepsItsNewestEntriesInWhateverOrderTheyCome() {
    Audit audit = new Audit(2);
    List.of(5L, 9L, 1L, 7L).forEach(at -> audit.add(at, "nurse", "EXPORTED", "a", null, null));
    assertThat(audit.find(entry -> true, 9))
        .extracting(Audit.Entry::atMillis)
        .containsExactly(9L, 7L);
  }

  private Bed bed(String name) {
    return ward.bed(name, now);
  }

  private List<String> parts(String stay) {
    return ward.occupancy().of(ward.stays().get(stay).orElseThrow()).parts().stream()
        .map(one -> one.session().ref().getId() + " " + one.fromSecond() + "-" + one.toSecond())
        .toList();
  }

  private void admit(String stay, String bed) {
    change(stay, StayChange.ADMITTED, bed, ward.occupancy().entering(bed, now));
  }

  private void discharge(String stay, String bed) {
    change(stay, StayChange.DISCHARGED, bed, ward.occupancy().leaving(bed, now));
  }

  private void change(String stay, StayChange change, String bed, Map<String, Long> seconds) {
    now++;
    ward.add(
        new StayEvent(stay, change, "code of " + stay, bed, "nurse", now, seconds, List.of()), now);
  }

  private void run(SessionRef session, int seconds) {
    long last = ward.sessions().lookUp(session.getId()).map(SessionView::seconds).orElse(0L);
    for (long second = last + 1; second <= last + seconds; second++) {
      now += 1000;
      ward.sessions()
          .add(new Score(session, second, "m", 0.1f, Map.of(), false, null, null), now, now);
    }
  }

  private void end(SessionRef session) {
    ward.sessions().add(new Session(session, SessionState.SCORED, 0L, 0L, 0L), now);
  }

  private void seizure(SessionRef session, double onset, double end) {
    ward.add(new AlertRecord(alert(session, AlertKind.ICTAL, onset, end), 0, offset++, now));
  }
}
