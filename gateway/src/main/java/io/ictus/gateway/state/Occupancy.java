package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.stay.Boundary;
import io.ictus.schemas.stay.Placement;
import io.ictus.schemas.stay.Stay;
import io.ictus.schemas.stay.Stays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Joins stays to sessions: says whose EEG is whose, and where a change of occupant falls. */
@API(status = INTERNAL)
public final class Occupancy {
  /** A burden looks back this far, so admitting a patient who is being monitored keeps theirs. */
  private static final long JOINING_SECONDS = Burden.HOUR_SECONDS;

  /** Besides the open sessions, a boundary names this many ended ones, which may yet reopen. */
  private static final int ENDED_NAMED = 4;

  private static final int MAX_NAMED = 64;

  /** Clocks differ, so a session that was heard of this lately cannot be placed by time alone. */
  private static final long CLOCK_MARGIN_MILLIS = 60_000;

  private final Stays stays;
  private final SessionIndex sessions;

  Occupancy(Stays stays, SessionIndex sessions) {
    this.stays = stays;
    this.sessions = sessions;
  }

  /** Returns all of a session, in its own seconds. */
  public Timeline of(SessionView session) {
    Timeline.Part whole = new Timeline.Part(session, 0, 0, session.seconds());
    String patient =
        staysIn(whole).stream()
            .filter(stay -> partsOf(stay, session).anyMatch(Occupancy::isWhole))
            .findFirst()
            .map(Stay::patient)
            .orElse(null);
    return new Timeline(patient, false, List.of(whole));
  }

  public Timeline of(Stay stay) {
    return timeline(stay.patient(), stay.placements());
  }

  /** Returns the EEG of a bed's patient or, if it has none, all since it was last vacated. */
  public Timeline ofOccupant(String bed) {
    return stays.in(bed).map(this::of).orElseGet(() -> timeline(null, stays.placements(bed)));
  }

  /** Returns the stays to which any of a stretch of a session belongs. */
  public List<Stay> staysIn(Timeline.Part stretch) {
    return stays.everIn(stretch.session().ref().getBed()).stream()
        .filter(stay -> covers(stay, stretch))
        .toList();
  }

  /** Returns the stay to which a second of a session belongs, of those begun by a given time. */
  Optional<Stay> stayAt(SessionView session, long second, long begunByMillis) {
    Timeline.Part stretch = new Timeline.Part(session, 0, second, second + 1);
    List<Stay> all = stays.everIn(session.ref().getBed());
    return IntStream.rangeClosed(1, all.size())
        .mapToObj(back -> all.get(all.size() - back))
        .filter(
            stay ->
                stay.placements().get(0).from().atMillis() <= begunByMillis
                    && covers(stay, stretch))
        .findFirst();
  }

  /** Returns where the present moment falls in a bed's sessions, for an occupant who leaves. */
  public Map<String, Long> leaving(String bed, long nowMillis) {
    return boundary(bed, nowMillis, session -> secondNow(session, nowMillis));
  }

  /**
   * Returns where the EEG of a patient who comes to a bed begins. A source that was started since
   * the bed was vacated, and is sending, was started for them. One that ran before may still have
   * been on the last patient.
   */
  public Map<String, Long> entering(String bed, long nowMillis) {
    Boundary vacated = stays.vacated(bed);
    return boundary(
        bed,
        nowMillis,
        session ->
            isSending(session, nowMillis) && secondIn(vacated, session) == 0
                ? Math.max(0, session.seconds() - JOINING_SECONDS)
                : secondNow(session, nowMillis));
  }

  /**
   * Whether an alert was over before its bed's present occupant came, and is not from an earlier
   * time of theirs in that bed.
   */
  public boolean isOfEarlierOccupant(Alert alert) {
    SessionView session = sessions.of(alert);
    long from = fromSecond(session);
    double end = alert.getEndSeconds().orElse(Double.POSITIVE_INFINITY);
    Timeline.Part stretch =
        new Timeline.Part(session, 0, (long) alert.getOnsetSeconds(), (long) end);
    return from > 0
        && end <= (double) from
        && stays.in(session.ref().getBed()).filter(stay -> covers(stay, stretch)).isEmpty();
  }

  /** Returns the first second of a session that concerns its bed's present occupant. */
  long fromSecond(SessionView session) {
    return Sessions.isRealTime(session.ref()) ? secondIn(arrival(session), session) : 0;
  }

  /** Whether a session has ended, and was of an earlier occupant of its bed. */
  boolean isPast(SessionView session) {
    Boundary arrival = arrival(session);
    long from = secondIn(arrival, session);
    boolean named = arrival.seconds().containsKey(session.ref().getId());
    // The source of a patient who has left may have run on for a while.
    boolean vacant = stays.in(session.ref().getBed()).isEmpty();
    return session.ended()
        && (named ? vacant || from >= session.seconds() : from == Long.MAX_VALUE);
  }

  /** Returns the occupant's EEG in sessions that reach a wall-clock time or a later one. */
  Stream<Timeline.Part> partsSince(String bed, long millis) {
    return parts(stays.placements(bed), millis);
  }

  private Boundary arrival(SessionView session) {
    List<Placement> placements = stays.placements(session.ref().getBed());
    return placements.get(placements.size() - 1).from();
  }

  /** Simulated EEG is left out where there is any from the patient. */
  private Timeline timeline(@Nullable String patient, List<Placement> placements) {
    List<Timeline.Part> parts =
        parts(placements, Long.MIN_VALUE)
            .filter(part -> part.fromSecond() < part.toSecond())
            .sorted(Comparator.comparingLong(part -> part.offsetSeconds() + part.fromSecond()))
            .toList();
    List<Timeline.Part> live =
        parts.stream().filter(part -> part.session().ref().getOrigin() == Origin.LIVE).toList();
    return new Timeline(patient, true, live.isEmpty() ? parts : live);
  }

  private Stream<Timeline.Part> parts(List<Placement> placements, long sinceMillis) {
    return placements.stream()
        .flatMap(
            placement ->
                sessions.realTimeSince(placement.bed(), sinceMillis).stream()
                    .map(session -> part(placement, session)));
  }

  private Map<String, Long> boundary(
      String bed, long nowMillis, ToLongFunction<SessionView> second) {
    List<SessionView> all = sessions.on(bed);
    Comparator<SessionView> lastHeardFirst =
        Comparator.comparingLong(SessionView::seenMillis).reversed();
    Map<String, Long> earlier = stays.vacated(bed).seconds();
    List<SessionView> ended =
        all.stream().filter(SessionView::ended).sorted(lastHeardFirst).toList();
    return Stream.of(
            all.stream().filter(session -> !session.ended()).sorted(lastHeardFirst),
            ended.stream().filter(session -> Sessions.isRealTime(session.ref())).limit(ENDED_NAMED),
            ended.stream()
                .takeWhile(session -> session.seenMillis() >= nowMillis - CLOCK_MARGIN_MILLIS))
        .flatMap(some -> some)
        .distinct()
        .limit(MAX_NAMED)
        .collect(
            Collectors.toMap(
                session -> session.ref().getId(),
                session ->
                    Math.max(
                        second.applyAsLong(session),
                        earlier.getOrDefault(session.ref().getId(), 0L))));
  }

  private boolean isSending(SessionView session, long nowMillis) {
    return !session.ended()
        && (!session.isSilent(nowMillis)
            || sessions.isBeingScored(session.ref().getId(), nowMillis));
  }

  /** EEG that a silent source has yet to send from its spool was recorded before now. */
  private static long secondNow(SessionView session, long nowMillis) {
    boolean running = !session.ended() && session.latest() != null;
    return session.seconds()
        + (running ? Math.max(0, nowMillis - session.scoredMillis()) / 1000 : 0);
  }

  private static boolean covers(Stay stay, Timeline.Part stretch) {
    return partsOf(stay, stretch.session())
        .anyMatch(
            part ->
                part.fromSecond() < stretch.toSecond() && stretch.fromSecond() < part.toSecond());
  }

  private static Stream<Timeline.Part> partsOf(Stay stay, SessionView session) {
    return stay.placements().stream()
        .filter(placement -> Sessions.isRealTime(session.ref()))
        .filter(placement -> placement.bed().equals(session.ref().getBed()))
        .map(placement -> part(placement, session))
        .filter(part -> part.fromSecond() < part.toSecond());
  }

  private static boolean isWhole(Timeline.Part part) {
    return part.fromSecond() == 0 && part.toSecond() == part.session().seconds();
  }

  /** The part is empty if the placement has nothing of the session. */
  private static Timeline.Part part(Placement placement, SessionView session) {
    String id = session.ref().getId();
    return new Timeline.Part(
        session,
        Math.floorDiv(RecordChecks.openedMillis(session.ref()), 1000),
        Math.min(session.seconds(), placement.fromSecond(id, session.seenMillis())),
        Math.min(session.seconds(), placement.toSecond(id, session.seenMillis())));
  }

  private static long secondIn(Boundary boundary, SessionView session) {
    return boundary.secondIn(session.ref().getId(), session.seenMillis());
  }
}
