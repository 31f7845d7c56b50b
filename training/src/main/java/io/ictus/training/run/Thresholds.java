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
  /**
   * The default alert settings. Their threshold is a placeholder, which {@link #choose} replaces.
   */
  public static final AlertSettings PATTERN = new AlertSettings(5, 0.5, 0.3, 15);

  /**
   * The default alert settings for a model with a profile-net, whose scores need less smoothing.
   */
  static final AlertSettings PROFILE_PATTERN = new AlertSettings(3, 0.5, 0.3, 20);

  /**
   * The limits within which one sensitivity's threshold is chosen. Few derivations have their own
   * limit of false alerts a day, because at the full montage's they would miss too many seizures.
   */
  private record Limits(
      double falseAlertsPerDay,
      double withFewDerivations,
      double postictalShare,
      double leastThreshold) {}

  private static final Map<Sensitivity, Limits> LIMITS =
      Map.of(
          Sensitivity.LOW, new Limits(0, 1.5, 0.03, 0.5),
          Sensitivity.NORMAL, new Limits(2, 6, 0.08, 0.5),
          Sensitivity.HIGH, new Limits(48, 48, 0.25, 0.4));

  private Thresholds() {}

  /**
   * For each sensitivity, chooses the lowest threshold at which false alerts are within that
   * sensitivity's limits, as they also are at every higher threshold. Recordings with few
   * derivations get a separate threshold, provided that the model reports its derivations and both
   * kinds of recording have background EEG.
   */
  public static Map<Sensitivity, AlertSettings> choose(List<ScoreSeries> series) {
    return choose(series, PATTERN);
  }

  /** Chooses the thresholds, and takes the other settings from {@code pattern}. */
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
    LIMITS.forEach(
        (sensitivity, limits) -> {
          AlertSettings usual = lowest(full, limits.falseAlertsPerDay(), limits);
          AlertSettings withFew = lowest(few, limits.withFewDerivations(), limits);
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

  private static AlertSettings lowest(Curve curve, double falseAlertsPerDay, Limits limits) {
    return curve.points().stream()
        .takeWhile(
            point ->
                point.settings().raiseAt() >= limits.leastThreshold()
                    && point.tally().falseAlertsPerDay() <= falseAlertsPerDay
                    && point.tally().postictal().alarmed()
                        <= limits.postictalShare() * point.tally().postictal().count())
        .reduce((stricter, next) -> next)
        .orElse(curve.points().get(0))
        .settings();
  }
}
