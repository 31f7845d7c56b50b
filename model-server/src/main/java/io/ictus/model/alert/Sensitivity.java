package io.ictus.model.alert;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** A point on a model's curve of seizures found against false alerts. */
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
