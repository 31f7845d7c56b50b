package io.ictus.model.alert;

import io.ictus.signal.InvalidInputException;

/**
 * When an ictal alert is raised and cleared.
 *
 * @param smoothingSeconds how many of the latest scores are averaged
 * @param raiseAt the smoothed score that raises an alert
 * @param clearBelow the smoothed score under which a window is quiet
 * @param quietSeconds how many quiet windows in a row clear an alert
 */
public record AlertSettings(
    int smoothingSeconds, double raiseAt, double clearBelow, int quietSeconds) {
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
  }

  /** Another threshold, with the same ratio between clearing and raising. */
  public AlertSettings raisingAt(double threshold) {
    return new AlertSettings(
        smoothingSeconds,
        threshold,
        Math.min(threshold, Math.ceil(1000 * threshold * clearBelow / raiseAt - 1e-6) / 1000),
        quietSeconds);
  }
}
