package io.ictus.gateway.state;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Puts together what is shown of a bed: its session, its alerts, and its occupant's figures. */
final class Beds {
  /** A bed lists its open alerts, and only this many of the cleared ones that need attention. */
  private static final int MAX_CLEARED_LISTED = 20;

  private final SessionIndex sessions;
  private final Incidents incidents;
  private final Reviews reviews;
  private final Occupancy occupancy;

  Beds(SessionIndex sessions, Incidents incidents, Reviews reviews, Occupancy occupancy) {
    this.sessions = sessions;
    this.incidents = incidents;
    this.reviews = reviews;
    this.occupancy = occupancy;
  }

  /**
   * Returns empty if all of the bed's sessions have ended and were of earlier occupants, and none
   * that ran in real time has an alert that needs attention.
   */
  Optional<Bed> lookUp(String name, long nowMillis) {
    List<Incident> all =
        incidents.needingAttention(name, MAX_CLEARED_LISTED).stream()
            .filter(
                incident ->
                    Sessions.isRealTime(incident.alert().getSession())
                        || !occupancy.isPast(sessions.of(incident.alert())))
            .toList();
    List<Incident> live =
        all.stream()
            .filter(incident -> incident.alert().getSession().getOrigin() == Origin.LIVE)
            .toList();
    // A live alert must not be shown as part of a replay, nor a replay's alert as live.
    return sessions
        .shown(name)
        .filter(current -> !occupancy.isPast(current))
        .filter(current -> live.isEmpty() || current.ref().getOrigin() == Origin.LIVE)
        .or(
            () ->
                (live.isEmpty() ? all : live)
                    .stream().findFirst().map(incident -> sessions.of(incident.alert())))
        .map(one -> bed(one, one.ref().getOrigin() == Origin.LIVE ? live : all, nowMillis));
  }

  /** Returns a session's seizures that reach a second, in no particular order. */
  Stream<Seizure> seizures(SessionView session, double fromSeconds) {
    String id = session.ref().getId();
    return Stream.concat(
        incidents.ictal(id, fromSeconds).stream()
            .flatMap(incident -> Seizure.of(incident, session.seconds()).stream()),
        reviews.missed(id, fromSeconds).stream().map(Seizure::of));
  }

  private Bed bed(SessionView session, List<Incident> alerts, long nowMillis) {
    long from = occupancy.fromSecond(session);
    return new Bed(
        occupancy.isPast(session) ? session.withoutScore() : session,
        BedState.of(session, alerts, nowMillis),
        alerts,
        burden(session),
        Arrays.stream(sessions.trend(session, from)).boxed().toList());
  }

  /** A restart or a move starts a new session, so the hour may reach back into earlier ones. */
  private Burden burden(SessionView current) {
    SessionRef ref = current.ref();
    long openedMillis = RecordChecks.openedMillis(ref);
    // A session's length is rounded down, so its last seizure may end a second later.
    long fromMillis = openedMillis + 1000 * (current.seconds() - Burden.HOUR_SECONDS - 1);
    boolean indexed = sessions.lookUp(ref.getId()).isPresent();
    List<Timeline.Part> inHour =
        new ArrayList<>(
            Sessions.isRealTime(ref)
                ? occupancy
                    .partsSince(ref.getBed(), fromMillis)
                    .filter(part -> part.session().ref().getOrigin() == ref.getOrigin())
                    .toList()
                : List.of());
    if (!Sessions.isRealTime(ref) || !indexed) {
      inHour.add(new Timeline.Part(current, 0, occupancy.fromSecond(current), current.seconds()));
    }
    List<Seizure> parts = new ArrayList<>();
    for (Timeline.Part part : inHour) {
      long laterMillis = openedMillis - RecordChecks.openedMillis(part.session().ref());
      double now = current.seconds() + laterMillis / 1000.0;
      double from = now - Burden.HOUR_SECONDS;
      seizures(part.session(), from)
          .flatMap(seizure -> seizure.clippedTo(part).stream())
          .forEach(seizure -> seizure.within(from, now).ifPresent(parts::add));
    }
    return Burden.of(parts);
  }
}
