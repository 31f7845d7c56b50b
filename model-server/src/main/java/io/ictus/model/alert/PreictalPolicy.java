package io.ictus.model.alert;

import io.ictus.model.bundle.ModelManifest;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Forecast;
import io.ictus.schemas.event.Prediction;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.state.AlertingState;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The part of {@link AlertPolicy} that warns of coming seizures.
 *
 * <pre>
 *        sustained preictal score, no seizure now, refractory time over: RAISED
 *   calm ---------------------------------------------------------------------> warning
 *     ^                                           another band leads: UPDATED    |
 *     '--------------------------------------------------------------------------'
 *        an ictal alert, the end of the occurrence period or of the session: CLEARED
 * </pre>
 *
 * <p>A falling score does not clear a warning, because the test against chance assumes that each
 * warning lasts for its whole period.
 */
record PreictalPolicy(PreictalSettings settings) {
  /**
   * Another time band must score this many times as high as the announced one to replace it.
   * Without a margin, the alert would alternate between the two.
   */
  private static final float BAND_LEAD = 1.5f;

  /** Scores for this long after a change of occupant may still be by the last one's predictor. */
  private static final long SETTLING_SECONDS = 5;

  /** Whether the latest window is far enough into an occupant's EEG to predict from. */
  static boolean hasSettled(AlertingState state, Occupant occupant) {
    return isTheirs(state.getSecond(), occupant);
  }

  /** Drops the evidence, warning and refractory time of an earlier occupant. */
  static Optional<Alert> keepOnly(AlertingState state, Occupant occupant) {
    if (!hasSettled(state, occupant)) {
      state.setPreictal(Map.of());
    }
    if (state.getWarnedAt() < 0 || isTheirs(state.getWarnedAt(), occupant)) {
      return Optional.empty();
    }
    Optional<Alert> warning = state.getWarning();
    state.setWarning(null);
    state.setWarnedAt(-1);
    return warning.map(
        open ->
            AlertRecords.clear(open, state.getSecond(), state.getSecond(), ClearReason.EXPIRED));
  }

  /**
   * Clears an open warning if it is over. This needs no settings, so a warning ends even if the
   * bed's predictor has been removed.
   */
  static Optional<Alert> closeWarning(AlertingState state, Score score) {
    return state
        .getWarning()
        .flatMap(
            warning -> {
              Forecast forecast = warning.getForecast().orElseThrow();
              long expiry =
                  state.getWarnedAt()
                      + (long) (forecast.getHorizonSeconds() + forecast.getOccurrenceSeconds());
              if (!score.getLast() && state.getOpen().isEmpty() && state.getSecond() < expiry) {
                return Optional.empty();
              }
              ClearReason reason =
                  score.getLast()
                      ? ClearReason.SESSION_ENDED
                      : state.getSecond() < expiry ? ClearReason.SEIZURE : ClearReason.EXPIRED;
              state.setWarning(null);
              return Optional.of(
                  AlertRecords.clear(
                      warning, state.getSecond(), Math.min(expiry, state.getSecond()), reason));
            });
  }

  Optional<Alert> apply(AlertingState state, Score score) {
    if (score.getPrediction().isEmpty()) {
      return Optional.empty();
    }
    Prediction prediction = score.getPrediction().get();
    Map<String, Float> means = new TreeMap<>();
    prediction
        .getPreictal()
        .forEach(
            (name, now) -> {
              float before = state.getPreictal().getOrDefault(name, 0f);
              means.put(name, before + (now - before) / settings.smoothingSeconds());
            });
    state.setPreictal(means);
    double level = means.values().stream().mapToDouble(Float::doubleValue).sum();
    if (!(level >= settings.raiseAt()) || state.getOpen().isPresent()) {
      return Optional.empty();
    }

    Map.Entry<String, Float> leader =
        Collections.max(means.entrySet(), Map.Entry.comparingByValue());
    AlertPhase phase = AlertPhase.UPDATED;
    if (state.getWarning().isPresent()) {
      Optional<String> announced =
          state.getWarning().get().getForecast().flatMap(Forecast::getBand);
      if (announced.isEmpty()
          || leader.getValue()
              < BAND_LEAD
                  * means.getOrDefault(ModelManifest.PREICTAL + " " + announced.get(), 0f)) {
        return Optional.empty();
      }
    } else if (state.getWarnedAt() < 0
        || state.getSecond() >= state.getWarnedAt() + settings.refractorySeconds()) {
      phase = AlertPhase.RAISED;
      state.setWarnedAt(state.getSecond());
    } else {
      return Optional.empty();
    }
    String band =
        means.size() > 1 ? leader.getKey().replaceFirst(ModelManifest.PREICTAL, "").strip() : null;
    Alert.Builder alert =
        AlertRecords.raise(state, AlertKind.PREICTAL, Priority.MEDIUM, state.getWarnedAt())
            .setPhase(phase)
            .setModel(prediction.getModel())
            .setConfidence(AlertPolicy.confidence(level))
            .setForecast(
                new Forecast(
                    (double) settings.horizonSeconds(),
                    (double) settings.occurrenceSeconds(),
                    (double) settings.refractorySeconds(),
                    band));
    state.setWarning(alert.build());
    return Optional.of(alert.build());
  }

  private static boolean isTheirs(long second, Occupant occupant) {
    return occupant.fromSecond() == 0 || second - SETTLING_SECONDS > occupant.fromSecond();
  }
}
