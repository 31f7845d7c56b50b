package io.ictus.model.server;

import io.ictus.schemas.Sessions;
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

  private record Watched(SessionRef session, long dueMillis, boolean scored) {}

  private final Map<String, Watched> watched = new HashMap<>();
  private final Map<String, SessionRef> silent = new HashMap<>();

  void expectFirstScore(SessionRef session, long nowMillis) {
    expect(session, nowMillis + allowance(session, FIRST_SCORE_MILLIS), false);
  }

  void expectNextScore(SessionRef session, long nowMillis) {
    expect(session, nowMillis + allowance(session, NEXT_SCORE_MILLIS), true);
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

  List<SessionRef> silentOn(String bed) {
    return silent.values().stream().filter(session -> session.getBed().equals(bed)).toList();
  }

  /** The sessions on a bed whose scores are coming. */
  List<SessionRef> scoredOn(String bed) {
    return watched.values().stream()
        .filter(Watched::scored)
        .map(Watched::session)
        .filter(session -> session.getBed().equals(bed))
        .toList();
  }

  private void expect(SessionRef session, long dueMillis, boolean scored) {
    silent.remove(session.getId());
    watched.put(session.getId(), new Watched(session, dueMillis, scored));
  }

  private static long allowance(SessionRef session, long realTimeMillis) {
    return (Sessions.isRealTime(session) ? realTimeMillis : REPLAY_MILLIS)
        + Sessions.extraPauseMillis(session);
  }
}
