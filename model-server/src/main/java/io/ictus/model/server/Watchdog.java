package io.ictus.model.server;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tracks when each real-time session of one task was last scored, to find those that have fallen
 * silent. The caller supplies the time.
 */
final class Watchdog {
  /**
   * Scores arrive once a second. NO_SIGNAL is due within 5 s of the last one, so this leaves 1.5 s
   * to raise and deliver the alert.
   */
  private static final long OVERDUE_MILLIS = 3500;

  private record Watched(SessionRef session, long scoredMillis) {}

  private final Map<String, Watched> watched = new HashMap<>();
  private final Map<String, SessionRef> silent = new HashMap<>();

  void recordScore(SessionRef session, long nowMillis) {
    if (Sessions.isRealTime(session)) {
      silent.remove(session.getId());
      watched.put(session.getId(), new Watched(session, nowMillis));
    }
  }

  void forget(String sessionId) {
    watched.remove(sessionId);
    silent.remove(sessionId);
  }

  /** The sessions that have fallen silent since the last call. */
  List<SessionRef> takeOverdue(long nowMillis) {
    List<SessionRef> overdue =
        watched.values().stream()
            .filter(
                one ->
                    nowMillis - one.scoredMillis()
                        >= OVERDUE_MILLIS + Sessions.extraPauseMillis(one.session()))
            .map(Watched::session)
            .toList();
    for (SessionRef session : overdue) {
      watched.remove(session.getId());
      silent.put(session.getId(), session);
    }
    return overdue;
  }

  /**
   * The silent sessions that this newer session on the same bed replaces, as when a failed source
   * is restarted.
   */
  List<SessionRef> replacedBy(SessionRef session) {
    return silent.values().stream()
        .filter(
            old ->
                Sessions.isRealTime(session)
                    && old.getBed().equals(session.getBed())
                    && (old.getOrigin() == session.getOrigin()
                        || session.getOrigin() == Origin.LIVE)
                    && old.getOpenedAtMillis() < session.getOpenedAtMillis())
        .toList();
  }
}
