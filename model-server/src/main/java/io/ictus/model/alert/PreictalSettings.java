package io.ictus.model.alert;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import org.apiguardian.api.API;

/**
 * When a preictal alert is raised, and what it predicts.
 *
 * @param smoothingSeconds the time constant of the exponential moving average of the preictal score
 * @param raiseAt the average that raises an alert
 * @param horizonSeconds the seizure is expected no sooner than this after the alert
 * @param occurrenceSeconds the seizure is expected within this time after the horizon
 * @param refractorySeconds the least time from one alert to the next
 */
@API(status = INTERNAL)
public record PreictalSettings(
    int smoothingSeconds,
    double raiseAt,
    int horizonSeconds,
    int occurrenceSeconds,
    int refractorySeconds) {
  public PreictalSettings {
    if (smoothingSeconds < 1
        || !(raiseAt > 0 && raiseAt < 1)
        || horizonSeconds < 0
        || occurrenceSeconds < 1
        || refractorySeconds < (long) horizonSeconds + occurrenceSeconds) {
      throw new InvalidInputException(
          "prediction needs positive smoothing and occurrence times, a threshold between 0 and 1, and a refractory time that covers horizon and occurrence");
    }
  }

  /** How long an alert stays open if no seizure occurs. */
  public int warningSeconds() {
    return horizonSeconds + occurrenceSeconds;
  }
}
