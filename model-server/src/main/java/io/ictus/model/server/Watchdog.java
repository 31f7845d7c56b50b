package io.ictus.model.server;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tracks when each session of one task is due its next score, to find those that have fallen
 * silent. The caller supplies the time.
 */
final class Watchdog {
  /**
   * Scores arrive once a second. NO_SIGNAL is due within 5 s of the last one, so this leaves 1.5 s
   * to raise and deliver the alert.
   */
  private static final long NEXT_SCORE_MILLIS = 3500;

  /** A source needs a moment between opening its session and sending. */
  private static final long FIRST_SCORE_MILLIS = 10_000;

  /** Twice as long as a running replay waits for a score before it gives up. */
  private static final long REPLAY_MILLIS = 120_000;

  private record Watched(SessionRef session, long dueMillis) {}

  private final Map<String, Watched> watched = new HashMap<>();
  private final Map<String, SessionRef> silent = new HashMap<>();

  void expectFirstScore(SessionRef session, long nowMillis) {
    expect(session, nowMillis, FIRST_SCORE_MILLIS);
  }

  void expectNextScore(SessionRef session, long nowMillis) {
    expect(session, nowMillis, NEXT_SCORE_MILLIS);
  }

  boolean knows(String sessionId) {
    return watched.containsKey(sessionId) || silent.containsKey(sessionId);
  }

  void forget(String sessionId) {
    watched.remove(sessionId);
    silent.remove(sessionId);
  }

  /** The sessions that have fallen silent since the last call. */
  List<SessionRef> takeOverdue(long nowMillis) {
    List<SessionRef> overdue =
        watched.values().stream()
            .filter(one -> nowMillis >= one.dueMillis())
            .map(Watched::session)
            .toList();
    for (SessionRef session : overdue) {
      watched.remove(session.getId());
      silent.put(session.getId(), session);
    }
    return overdue;
  }

  /** The silent sessions on this one's bed, except live ones if it is not live itself. */
  List<SessionRef> silentBeside(SessionRef session) {
    return silent.values().stream()
        .filter(old -> Sessions.isRealTime(session) && old.getBed().equals(session.getBed()))
        .filter(old -> old.getOrigin() == session.getOrigin() || session.getOrigin() == Origin.LIVE)
        .toList();
  }

  private void expect(SessionRef session, long nowMillis, long realTimeMillis) {
    long wait = Sessions.isRealTime(session) ? realTimeMillis : REPLAY_MILLIS;
    silent.remove(session.getId());
    watched.put(
        session.getId(),
        new Watched(session, nowMillis + wait + Sessions.extraPauseMillis(session)));
  }
}
