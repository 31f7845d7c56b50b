package io.ictus.model.alert;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;

/** Builds the RAISED and CLEARED records of an alert. */
final class AlertRecords {
  private AlertRecords() {}

  /** Starts the record of an alert that is raised at the time of the state's latest score. */
  static Alert.Builder raise(AlertingState state, AlertKind kind, Priority priority, long onset) {
    SessionRef session = state.getSession().orElseThrow();
    return Alert.newBuilder()
        .setId(session.getId() + ":" + kind + ":" + onset)
        .setSession(session)
        .setKind(kind)
        .setPhase(AlertPhase.RAISED)
        .setPriority(priority)
        .setOnsetSeconds((double) onset)
        .setAtSeconds((double) state.getSecond())
        .setConfidence(1)
        .setModel(state.getModel());
  }

  static Alert clear(Alert open, long atSecond, long endSecond, ClearReason reason) {
    return Alert.newBuilder(open)
        .setPhase(AlertPhase.CLEARED)
        .setAtSeconds((double) atSecond)
        .setEndSeconds((double) endSecond)
        .setReason(reason)
        .build();
  }

  /**
   * The reason for clearing an alert at this score: the session ended, or the condition resolved.
   */
  static ClearReason reason(Score score) {
    return score.getLast() ? ClearReason.SESSION_ENDED : ClearReason.RESOLVED;
  }
}
