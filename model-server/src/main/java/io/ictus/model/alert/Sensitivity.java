package io.ictus.model.alert;

import static org.apiguardian.api.API.Status.STABLE;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.apiguardian.api.API;

/** A point on a model's curve of seizures found against false alerts. */
@API(status = STABLE)
public enum Sensitivity {
  LOW,
  NORMAL,
  HIGH;

  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
