package io.ictus.model.alert;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.Montage;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * When an ictal alert is raised and cleared.
 *
 * @param smoothingSeconds how many of the latest scores are averaged
 * @param raiseAt the smoothed score that raises an alert
 * @param clearBelow the smoothed score under which a window is quiet
 * @param quietSeconds how many quiet windows in a row clear an alert
 * @param fewRaiseAt takes the place of {@code raiseAt} for a score that names {@link Montage#FEW}
 *     derivations; null where the model has one threshold for all
 */
@API(status = INTERNAL)
public record AlertSettings(
    int smoothingSeconds,
    double raiseAt,
    double clearBelow,
    int quietSeconds,
    @JsonInclude(Include.NON_NULL) @JsonSetter(nulls = Nulls.SET) @Nullable Double fewRaiseAt) {
  private static final int MAX_SECONDS = 600;

  public AlertSettings {
    if (Math.min(smoothingSeconds, quietSeconds) < 1
        || Math.max(smoothingSeconds, quietSeconds) > MAX_SECONDS) {
      throw new InvalidInputException(
          "smoothingSeconds and quietSeconds must be 1 to " + MAX_SECONDS);
    }
    if (!(0 < clearBelow && clearBelow <= raiseAt && raiseAt <= 1)) {
      throw new InvalidInputException("thresholds must satisfy 0 < clearBelow <= raiseAt <= 1");
    }
    if (fewRaiseAt != null && !(0 < fewRaiseAt && fewRaiseAt <= 1)) {
      throw new InvalidInputException("fewRaiseAt must be above 0 and at most 1");
    }
  }

  /** Creates settings with the same threshold for any number of derivations. */
  public AlertSettings(int smoothingSeconds, double raiseAt, double clearBelow, int quietSeconds) {
    this(smoothingSeconds, raiseAt, clearBelow, quietSeconds, null);
  }

  /**
   * The settings for a score that names this many derivations. A count of 0 means that the number
   * is unknown, and gives the ordinary threshold.
   */
  public AlertSettings forDerivations(int count) {
    return fewRaiseAt != null && Montage.areFew(count) ? raisingAt(fewRaiseAt) : this;
  }

  /**
   * These settings with another raising threshold, which applies to any number of derivations. The
   * clearing threshold is scaled in proportion.
   */
  public AlertSettings raisingAt(double threshold) {
    return new AlertSettings(
        smoothingSeconds,
        threshold,
        Math.min(threshold, Math.ceil(1000 * threshold * clearBelow / raiseAt - 1e-6) / 1000),
        quietSeconds);
  }
}
