package io.ictus.model.alert;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.state.AlertingState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Raises and clears NO_SIGNAL, which reports time in which a bed was not monitored. It is raised
 * when a real-time session's next score is overdue, or else when a score shows that seconds are
 * missing. The next score clears it.
 */
final class SilencePolicy {
  private SilencePolicy() {}

  static Optional<Alert> overdue(AlertingState state) {
    if (state.getEnded() || state.getSilence().isPresent()) {
      return Optional.empty();
    }
    state.setSilence(raise(state).build());
    return state.getSilence();
  }

  /**
   * Raises NO_SIGNAL for a reopened session. An earlier one may have had the same onset, so the
   * count of the session's alert records is added to the id.
   */
  static Alert raiseAgain(AlertingState state) {
    Alert.Builder alert = raise(state);
    state.setSilence(alert.setId(alert.getId() + ":" + state.getAlerts()).build());
    return alert.build();
  }

  /** Call this before the state is updated with the score. */
  static List<Alert> apply(AlertingState state, Score score) {
    List<Alert> alerts = new ArrayList<>();
    long now = score.getLast() ? state.getSecond() : score.getEndSecond();
    if (state.getSilence().isEmpty() && now > state.getSecond() + 1) {
      state.setSilence(raise(state).setAtSeconds((double) now).build());
      state.getSilence().ifPresent(alerts::add);
    }
    state
        .getSilence()
        .ifPresent(
            open ->
                alerts.add(
                    AlertRecords.clear(
                        open,
                        now,
                        Math.max(state.getSecond(), now - 1),
                        AlertRecords.reason(score))));
    state.setSilence(null);
    return alerts;
  }

  private static Alert.Builder raise(AlertingState state) {
    return AlertRecords.raise(state, AlertKind.NO_SIGNAL, Priority.MEDIUM, state.getSecond());
  }
}
