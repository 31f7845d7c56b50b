package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Sessions;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import org.apiguardian.api.API;

/** The most urgent condition of a bed. The constants are ordered worst first. */
@API(status = INTERNAL)
public enum BedState {
  STATUS_EPILEPTICUS,
  SEIZURE,
  /** A seizure is over, and no one has acknowledged it. */
  UNACKNOWLEDGED,
  NO_SIGNAL,
  PREICTAL,
  POOR_SIGNAL,
  /** A session is open, and has not been scored yet or is a replay that has paused. */
  WAITING,
  MONITORING,
  ENDED;

  /**
   * Returns the worst state that the session and its alerts imply. Silence is detected here as well
   * as by the alert policy, because the alerting stage itself may have stopped.
   */
  static BedState of(SessionView session, List<Incident> needingAttention, long nowMillis) {
    BedState own;
    if (session.ended()) {
      own = ENDED;
    } else if (session.isSilent(nowMillis)) {
      own = Sessions.isRealTime(session.ref()) ? NO_SIGNAL : WAITING;
    } else {
      own = session.latest() == null ? WAITING : MONITORING;
    }
    return needingAttention.stream()
        .map(BedState::of)
        .reduce(own, BinaryOperator.minBy(Comparator.naturalOrder()));
  }

  private static BedState of(Incident incident) {
    if (!incident.isOpen()) {
      return UNACKNOWLEDGED;
    }
    return switch (incident.alert().getKind()) {
      case STATUS_EPILEPTICUS -> STATUS_EPILEPTICUS;
      case ICTAL -> SEIZURE;
      case NO_SIGNAL -> NO_SIGNAL;
      case PREICTAL -> PREICTAL;
      case POOR_SIGNAL -> POOR_SIGNAL;
    };
  }
}
