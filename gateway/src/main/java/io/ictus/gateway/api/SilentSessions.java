package io.ictus.gateway.api;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.health.PipelineWatch;
import io.ictus.gateway.push.Pushes;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.SessionView;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Topic;
import java.util.Optional;

/** Ends a session whose source has gone. Ending any other would clear alerts that still hold. */
record SilentSessions(Follower follower, Pushes pushes, PipelineWatch watch) {
  /** Says why an open session may not be ended now. */
  Optional<String> objection(SessionView session) {
    if (!session.isSilent(System.currentTimeMillis())) {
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
    follower.write(Topic.SCORES, session.ref().getBed(), Sessions.endMarker(session.ref()));
  }
}
