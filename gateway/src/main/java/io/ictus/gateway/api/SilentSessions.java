package io.ictus.gateway.api;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.health.PipelineWatch;
import io.ictus.gateway.push.Pushes;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.Incident;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.WardState;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.AlertKind;
import java.util.Optional;

/** Ends a session whose source has gone. Ending any other would clear alerts that still hold. */
record SilentSessions(WardState ward, Follower follower, Pushes pushes, PipelineWatch watch) {
  /** NO_SIGNAL is also open while scores come late, so it shows silence only after this pause. */
  private static final long ALERTED_PAUSE_MILLIS = 3000;

  /** Says why an open session may not be ended now. */
  Optional<String> objection(SessionView session) {
    if (!isSilent(session)) {
      return Optional.of("the session's source is still sending; stop the source instead");
    }
    return watch.problems().isEmpty()
        ? Optional.empty()
        : Optional.of("the silence may be the pipeline's and not the source's; see /health");
  }

  /** Ends an open session, or refuses with the objection. */
  void end(SessionView session) throws InterruptedException {
    Optional<String> objection = objection(session);
    if (objection.isPresent()) {
      throw Refusal.conflict(objection.get());
    }
    pushes.release(session.ref().getId(), false);
    markEnd(session);
  }

  /**
   * Ends an open session that no one has asked to end, so one whose scores are only late is left
   * alone. A device that returns can go on with it.
   */
  void endIfSilent(SessionView session) throws InterruptedException {
    if (objection(session).isEmpty()
        && !ward.sessions().isBeingScored(session.ref().getId(), System.currentTimeMillis())) {
      markEnd(session);
    }
  }

  private void markEnd(SessionView session) throws InterruptedException {
    follower.write(Topic.SCORES, session.ref().getBed(), Sessions.endMarker(session.ref()));
  }

  /**
   * The alert comes a moment before the gateway's own limit, and whoever hears it may act at once.
   */
  private boolean isSilent(SessionView session) {
    long now = System.currentTimeMillis();
    return session.isSilent(now)
        || (now - session.scoredMillis()
                > ALERTED_PAUSE_MILLIS + Sessions.extraPauseMillis(session.ref())
            && ward.incidents().needingAttention(session.ref().getBed()).stream()
                .filter(Incident::isOpen)
                .map(Incident::alert)
                .anyMatch(
                    alert ->
                        alert.getKind() == AlertKind.NO_SIGNAL
                            && alert.getSession().getId().equals(session.ref().getId())));
  }
}
