package io.ictus.model.server;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Finds the sessions of one task whose scores have not come, and says what that means for each. */
final class OwedScores {
  enum Verdict {
    NOTHING,
    NO_SIGNAL,
    END,
    /** Its source opened it again after its end, and then sent nothing. */
    STILL_ENDED
  }

  private final Watchdog watchdog = new Watchdog();
  private final Arrivals arrivals;
  private final int partition;
  private final LongSupplier millis;

  OwedScores(Arrivals arrivals, int partition, LongSupplier millis) {
    this.arrivals = arrivals;
    this.partition = partition;
    this.millis = millis;
  }

  void expectNext(SessionRef session) {
    watchdog.expectNextScore(session, millis.getAsLong());
  }

  void forget(SessionRef session) {
    watchdog.forget(session.getId());
  }

  /** The silent sessions whose place this one has taken by getting a score. */
  List<SessionRef> replacedBy(SessionRef scored) {
    return watchdog.silentOn(scored.getBed()).stream()
        .filter(silent -> replaces(scored, silent))
        .toList();
  }

  /** The sessions that have become overdue since the last call. {@link #judge} each of them. */
  List<SessionRef> takeOverdue() {
    long now = millis.getAsLong();
    for (SessionRef session : arrivals.expected(partition)) {
      if (!watchdog.knows(session.getId())) {
        watchdog.expectFirstScore(session, now);
      }
    }
    return watchdog.takeOverdue(now);
  }

  /** The state is null if the session has had neither a score nor an alert. */
  Verdict judge(SessionRef session, @Nullable AlertingState state) {
    String id = session.getId();
    boolean sending = Sessions.isRealTime(session) && arrivals.isSending(id);
    if (!sending && (state == null ? !arrivals.isOpened(id) : state.getEnded())) {
      forget(session);
      return arrivals.isOpened(id) ? Verdict.STILL_ENDED : Verdict.NOTHING;
    }
    if (state == null && (arrivals.isAbandoned(id) || hasSuccessor(session))) {
      return Verdict.END;
    }
    if (Sessions.isRealTime(session)) {
      return Verdict.NO_SIGNAL;
    }
    if (arrivals.hasSentBeyond(id, state == null ? 0 : state.getSecond())) {
      expectNext(session);
      return Verdict.NOTHING;
    }
    return Verdict.END;
  }

  private boolean hasSuccessor(SessionRef silent) {
    return watchdog.scoredOn(silent.getBed()).stream().anyMatch(one -> replaces(one, silent));
  }

  /**
   * Whether a session that is being scored takes the place of a silent one, as when a failed source
   * is restarted. It may seem the older of the two, if the source's clock was set back.
   */
  private boolean replaces(SessionRef scored, SessionRef silent) {
    return Sessions.isRealTime(scored)
        && (silent.getOrigin() == scored.getOrigin() || scored.getOrigin() == Origin.LIVE)
        && !arrivals.wasJustHeard(silent.getId())
        && (arrivals.wasJustHeard(scored.getId())
            || silent.getOpenedAtMillis() < scored.getOpenedAtMillis());
  }
}
