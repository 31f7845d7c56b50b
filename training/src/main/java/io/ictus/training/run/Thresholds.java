package io.ictus.training.run;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.Sensitivity;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.score.Curve;
import io.ictus.training.score.ScoreSeries;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** Chooses alert settings from the scores of subjects whom the scoring model was not trained on. */
@API(status = INTERNAL)
public final class Thresholds {
  /** All but the threshold itself. */
  public static final AlertSettings PATTERN = new AlertSettings(5, 0.5, 0.3, 15);

  /** The same for a model with a profile-net, whose scores are smooth as they come. */
  static final AlertSettings PROFILE_PATTERN = new AlertSettings(3, 0.5, 0.3, 20);

  /** What a sensitivity may cost. Few derivations cannot be as quiet without going blind. */
  private record Allowance(
      double falseAlertsPerDay,
      double withFewDerivations,
      double postictalShare,
      double leastThreshold) {}

  private static final Map<Sensitivity, Allowance> ALLOWANCES =
      Map.of(
          Sensitivity.LOW, new Allowance(0, 1.5, 0.03, 0.5),
          Sensitivity.NORMAL, new Allowance(2, 6, 0.08, 0.5),
          Sensitivity.HIGH, new Allowance(48, 48, 0.25, 0.4));

  private Thresholds() {}

  /**
   * For each sensitivity, the lowest threshold that keeps within its allowance of false alerts, as
   * do all above it. Recordings with few derivations get a threshold of their own, if the model
   * says when it has few and both kinds have EEG away from seizures.
   */
  public static Map<Sensitivity, AlertSettings> choose(List<ScoreSeries> series) {
    return choose(series, PATTERN);
  }

  /** With the other settings as in {@code pattern}. */
  static Map<Sensitivity, AlertSettings> choose(List<ScoreSeries> series, AlertSettings pattern) {
    Map<Boolean, List<ScoreSeries>> kinds =
        series.stream()
            .collect(
                Collectors.partitioningBy(
                    one -> one.namesFewDerivations() && one.recording().hasFewDerivations()));
    Curve full = Curve.of(requireNonNull(kinds.get(false)), pattern);
    Curve few = Curve.of(requireNonNull(kinds.get(true)), pattern);
    if (!hasBackground(full) && !hasBackground(few)) {
      throw new InvalidInputException(
          "the subjects on whom thresholds are chosen have no EEG away from seizures");
    }
    Map<Sensitivity, AlertSettings> chosen = new EnumMap<>(Sensitivity.class);
    ALLOWANCES.forEach(
        (sensitivity, allowed) -> {
          AlertSettings usual = lowest(full, allowed.falseAlertsPerDay(), allowed);
          AlertSettings withFew = lowest(few, allowed.withFewDerivations(), allowed);
          chosen.put(
              sensitivity,
              !hasBackground(few) ? usual : !hasBackground(full) ? withFew : both(usual, withFew));
        });
    return chosen;
  }

  private static AlertSettings both(AlertSettings usual, AlertSettings withFew) {
    return new AlertSettings(
        usual.smoothingSeconds(),
        usual.raiseAt(),
        usual.clearBelow(),
        usual.quietSeconds(),
        withFew.raiseAt());
  }

  private static boolean hasBackground(Curve curve) {
    return curve.points().get(0).tally().backgroundSeconds() > 0;
  }

  private static AlertSettings lowest(Curve curve, double falseAlertsPerDay, Allowance allowed) {
    return curve.points().stream()
        .takeWhile(
            point ->
                point.settings().raiseAt() >= allowed.leastThreshold()
                    && point.tally().falseAlertsPerDay() <= falseAlertsPerDay
                    && point.tally().postictal().alarmed()
                        <= allowed.postictalShare() * point.tally().postictal().count())
        .reduce((stricter, next) -> next)
        .orElse(curve.points().get(0))
        .settings();
  }
}
