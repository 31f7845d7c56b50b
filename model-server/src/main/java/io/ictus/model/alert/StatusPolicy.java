package io.ictus.model.alert;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.state.AlertingState;
import java.util.ArrayList;
import java.util.Comparator;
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

  /** A seizure that shows on both sides of so short a restart counts as continuing through it. */
  private static final long RESTART_SECONDS = 120;

  private StatusPolicy() {}

  /**
   * Records a seizure whose alert has been cleared, so that it counts towards the hourly burden.
   */
  static void recordSeizure(AlertingState state, long onset, long end) {
    state.setSeizures(Stream.concat(state.getSeizures().stream(), Stream.of(onset, end)).toList());
  }

  /**
   * Makes the recorded seizures those of an occupant: their own in this session, and their earlier
   * ones. Doing so again changes nothing, and the result is stored, so it outlasts a restart.
   */
  static void keepOnly(AlertingState state, Occupant occupant) {
    List<Occupant.Seizure> all = new ArrayList<>(occupant.earlier());
    List<Long> own = state.getSeizures();
    for (int i = 0; i < own.size(); i += 2) {
      all.add(
          new Occupant.Seizure(Math.max(own.get(i), occupant.fromSecond()), own.get(i + 1), false));
    }
    // Another source may have recorded the seizure that is still open here, and it counts once.
    long limit = state.getOpen().map(open -> (long) open.getOnsetSeconds()).orElse(Long.MAX_VALUE);
    all.sort(Comparator.comparingLong(Occupant.Seizure::onset));
    List<Long> edges = new ArrayList<>();
    for (Occupant.Seizure seizure : all) {
      long end = Math.min(seizure.end(), limit);
      int last = edges.size() - 1;
      if (seizure.onset() >= end) {
        continue;
      }
      if (last > 0 && seizure.onset() <= edges.get(last)) {
        edges.set(last, Math.max(end, edges.get(last)));
      } else {
        edges.addAll(List.of(seizure.onset(), end));
      }
    }
    state.setSeizures(edges);
  }

  static Optional<Alert> apply(AlertingState state, Score score, List<Occupant.Seizure> earlier) {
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
      continuous =
          state.getSuspiciousUntil() - firstOnset((long) seizure.get().getOnsetSeconds(), earlier);
    }
    long burden = 0;
    for (int i = 0; i < edges.size(); i += 2) {
      burden += Math.max(0, edges.get(i + 1) - Math.max(hourAgo, edges.get(i)));
    }

    Optional<Alert> status = state.getStatus();
    if (status.isPresent() && (score.getLast() || (seizure.isEmpty() && burden < BURDEN_SECONDS))) {
      state.setStatus(null);
      state.setStatusClearedAt(state.getSecond());
      long end =
          edges.isEmpty()
              ? state.getSecond()
              : Math.max(edges.get(edges.size() - 1), (long) status.get().getOnsetSeconds());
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

  /** Follows a seizure back through the restarts that cut it short. */
  private static long firstOnset(long onset, List<Occupant.Seizure> earlier) {
    return earlier.stream()
        .filter(Occupant.Seizure::cutShortBySessionEnd)
        .filter(before -> before.onset() < onset && onset - before.end() <= RESTART_SECONDS)
        .min(Comparator.comparingLong(Occupant.Seizure::onset))
        .map(before -> firstOnset(before.onset(), earlier))
        .orElse(onset);
  }
}
