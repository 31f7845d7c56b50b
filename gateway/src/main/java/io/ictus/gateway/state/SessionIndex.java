package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apiguardian.api.API;

/**
 * Every session, by id and by bed. Records about a session may come from three topics in any order.
 */
@API(status = INTERNAL)
public final class SessionIndex {
  /**
   * Ranks a bed's sessions for display: open live ones highest, then open real-time ones, then the
   * newest. A replay therefore never hides a monitored patient.
   */
  private static final Comparator<SessionView> DISPLAY_RANK =
      Comparator.comparing(
              (SessionView view) -> !view.ended() && view.ref().getOrigin() == Origin.LIVE)
          .thenComparing(view -> !view.ended() && Sessions.isRealTime(view.ref()))
          .thenComparingLong(view -> view.ref().getOpenedAtMillis());

  private final Map<String, SessionView> byId = new HashMap<>();
  private final Map<String, Set<String>> byBed = new TreeMap<>();
  private final Map<String, Trend> trends = new HashMap<>();

  public synchronized void add(Session session, long millis) {
    SessionRef ref = session.getRef();
    byId.put(
        ref.getId(),
        find(ref).seen(session.getState() == SessionState.SCORED, session.getSeconds(), millis));
    String shown = current(ref.getBed()).ref().getId();
    on(ref.getBed()).stream()
        .filter(SessionView::ended)
        .map(view -> view.ref().getId())
        .filter(id -> !id.equals(shown))
        .forEach(trends::remove);
  }

  public synchronized void add(AlertRecord record) {
    SessionRef ref = record.alert().getSession();
    byId.put(
        ref.getId(), find(ref).seen(false, (long) record.alert().getAtSeconds(), record.millis()));
  }

  /**
   * Records a score. Returns false, and ignores it, if it is an end marker, a repeat or not between
   * 0 and 1.
   */
  public synchronized boolean add(Score score, long signalMillis, long millis) {
    SessionView view = find(score.getSession());
    if (score.getLast()
        || !(score.getIctal() >= 0 && score.getIctal() <= 1)
        || (view.latest() != null && score.getEndSecond() <= view.latest().getEndSecond())) {
      return false;
    }
    byId.put(view.ref().getId(), view.scored(score, signalMillis, millis));
    trends.computeIfAbsent(view.ref().getId(), unused -> new Trend()).add(score);
    return true;
  }

  public synchronized SessionView get(String id) {
    return Optional.ofNullable(byId.get(id)).orElseThrow(() -> Refusal.notFound("session", id));
  }

  public synchronized List<String> beds() {
    return List.copyOf(byBed.keySet());
  }

  /** Returns all of a bed's sessions, or an empty list for an unknown bed. */
  public synchronized List<SessionView> on(String bed) {
    return byBed.getOrDefault(bed, Set.of()).stream().map(this::get).toList();
  }

  /** Returns the session to show for a bed. */
  public synchronized SessionView current(String bed) {
    return on(bed).stream().max(DISPLAY_RANK).orElseThrow(() -> Refusal.notFound("bed", bed));
  }

  synchronized double[] trend(SessionView view) {
    return trends.getOrDefault(view.ref().getId(), new Trend()).until(view.seconds());
  }

  private SessionView find(SessionRef ref) {
    return byId.computeIfAbsent(
        ref.getId(),
        id -> {
          byBed.computeIfAbsent(ref.getBed(), unused -> new HashSet<>()).add(id);
          return SessionView.of(ref);
        });
  }
}
