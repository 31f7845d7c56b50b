package io.ictus.model.alert;

import static org.apiguardian.api.API.Status.STABLE;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * A trade-off between seizures found and false alerts. A model stores alert thresholds for each
 * level, which are chosen when it is trained; the {@code --sensitivity} option selects among them.
 * The level affects only the alerts, not the scores.
 */
@API(status = STABLE)
public enum Sensitivity {
  /** The highest thresholds, which give the fewest false alerts and miss the most seizures. */
  LOW,

  /** The thresholds that a model uses unless another level is chosen. */
  NORMAL,

  /** The lowest thresholds, which find the most seizures and give the most false alerts. */
  HIGH;

  /** Returns the name in lower case, as it is written in a manifest and on the command line. */
  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
