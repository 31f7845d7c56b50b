package io.ictus.model.server;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Knows when each real-time session of one task was last scored. The caller supplies the time. */
final class Watchdog {
  /** Scores come once a second. This leaves 1.5 s for the rest, if an alert is due within 5 s. */
  private static final long PATIENCE_MILLIS = 3500;

  private record Watched(SessionRef session, long heardMillis) {}

  private final Map<String, Watched> watched = new HashMap<>();
  private final Map<String, SessionRef> silent = new HashMap<>();

  void heard(SessionRef session, long nowMillis) {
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
                    nowMillis - one.heardMillis()
                        >= PATIENCE_MILLIS + Sessions.extraPauseMillis(one.session()))
            .map(Watched::session)
            .toList();
    for (SessionRef session : overdue) {
      watched.remove(session.getId());
      silent.put(session.getId(), session);
    }
    return overdue;
  }

  /** The silent sessions whose place this one has taken, as when a dead source is restarted. */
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
