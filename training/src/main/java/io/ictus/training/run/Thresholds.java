package io.ictus.training.run;

import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.Sensitivity;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.score.Curve;
import io.ictus.training.score.ScoreSeries;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Chooses alert settings from the scores of subjects whom the scoring model was not trained on. */
public final class Thresholds {
  /** All but the threshold itself. */
  public static final AlertSettings PATTERN = new AlertSettings(5, 0.5, 0.3, 15);

  private Thresholds() {}

  /**
   * For each sensitivity, the lowest threshold that keeps within its allowance of false alerts, as
   * do all above it.
   */
  public static Map<Sensitivity, AlertSettings> choose(List<ScoreSeries> series) {
    Curve curve = Curve.of(series, PATTERN);
    if (curve.points().get(0).tally().backgroundSeconds() == 0) {
      throw new InvalidInputException(
          "the subjects on whom thresholds are chosen have no EEG away from seizures");
    }
    return new EnumMap<>(
        Map.of(
            Sensitivity.LOW,
            lowest(curve, 0, 0.05),
            Sensitivity.NORMAL,
            lowest(curve, 0.3, 0.12),
            Sensitivity.HIGH,
            lowest(curve, 2, 0.25)));
  }

  private static AlertSettings lowest(
      Curve curve, double falseAlertsPerHour, double postictalShare) {
    return curve.points().stream()
        .takeWhile(
            point ->
                point.settings().raiseAt() >= PATTERN.raiseAt()
                    && point.tally().falseAlertsPerHour() <= falseAlertsPerHour
                    && point.tally().postictal().alarmed()
                        <= postictalShare * point.tally().postictal().count())
        .reduce((stricter, next) -> next)
        .orElse(curve.points().get(0))
        .settings();
  }
}
