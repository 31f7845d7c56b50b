package io.ictus.model.alert;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.state.AlertingState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Raises and clears STATUS_EPILEPTICUS as the ACNS defines it (2021): ten continuous minutes of
 * seizure, or seizures in a fifth of any hour. The alert is cleared once no seizure is in progress
 * and seizures fill less than a fifth of the last hour.
 */
final class StatusPolicy {
  private static final long CONTINUOUS_SECONDS = 600;
  private static final long HOUR = 3600;
  private static final long BURDEN_SECONDS = HOUR / 5;

  private StatusPolicy() {}

  /**
   * Records a seizure whose alert has been cleared, so that it counts towards the hourly burden.
   */
  static void recordSeizure(AlertingState state, long onset, long end) {
    state.setSeizures(Stream.concat(state.getSeizures().stream(), Stream.of(onset, end)).toList());
  }

  static Optional<Alert> apply(AlertingState state, Score score) {
    long hourAgo = state.getSecond() - HOUR;
    List<Long> edges = new ArrayList<>(state.getSeizures());
    while (!edges.isEmpty() && edges.get(1) <= hourAgo) {
      edges.subList(0, 2).clear();
    }
    state.setSeizures(List.copyOf(edges));
    Optional<Alert> seizure = state.getOpen();
    long continuous = 0;
    if (seizure.isPresent()) {
      edges.addAll(List.of((long) seizure.get().getOnsetSeconds(), state.getSuspiciousUntil()));
      continuous = state.getSuspiciousUntil() - (long) seizure.get().getOnsetSeconds();
    }
    long burden = 0;
    for (int i = 0; i < edges.size(); i += 2) {
      burden += Math.max(0, edges.get(i + 1) - Math.max(hourAgo, edges.get(i)));
    }

    Optional<Alert> status = state.getStatus();
    if (status.isPresent() && (score.getLast() || (seizure.isEmpty() && burden < BURDEN_SECONDS))) {
      state.setStatus(null);
      state.setStatusClearedAt(state.getSecond());
      long end = edges.isEmpty() ? state.getSecond() : edges.get(edges.size() - 1);
      return Optional.of(
          AlertRecords.clear(status.get(), state.getSecond(), end, AlertRecords.reason(score)));
    }
    if (status.isPresent()
        || seizure.isEmpty()
        || (continuous < CONTINUOUS_SECONDS && burden < BURDEN_SECONDS)) {
      return Optional.empty();
    }
    long onset =
        continuous >= CONTINUOUS_SECONDS
            ? edges.get(edges.size() - 2)
            : Math.max(edges.get(0), state.getStatusClearedAt());
    state.setStatus(
        AlertRecords.raise(state, AlertKind.STATUS_EPILEPTICUS, Priority.HIGH, onset)
            .setConfidence(seizure.get().getConfidence())
            .setChannels(seizure.get().getChannels())
            .build());
    return state.getStatus();
  }
}
