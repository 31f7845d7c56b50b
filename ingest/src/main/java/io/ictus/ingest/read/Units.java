package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import java.util.OptionalDouble;
import org.apiguardian.api.API;

/** Parses the spellings of voltage units that occur in recordings. */
@API(status = INTERNAL)
public final class Units {
  private Units() {}

  /**
   * Returns how many microvolts one such unit is, or empty if it is not a known unit of voltage. A
   * bare number is a power of ten of volts, as MNE-LSL writes it.
   */
  public static OptionalDouble microvoltsPer(String unit) {
    return switch (unit.strip().toLowerCase(Locale.ROOT).replaceFirst("volts?$", "v")) {
      case "v", "0" -> OptionalDouble.of(1e6);
      case "mv", "milliv", "-3" -> OptionalDouble.of(1e3);
      case "uv", "µv", "μv", "microv", "-6" -> OptionalDouble.of(1);
      case "nv", "nanov", "-9" -> OptionalDouble.of(1e-3);
      default -> OptionalDouble.empty();
    };
  }
}
