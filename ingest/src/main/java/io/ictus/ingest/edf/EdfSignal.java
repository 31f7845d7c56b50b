package io.ictus.ingest.edf;

import java.util.Locale;
import java.util.OptionalDouble;

/**
 * One signal's entry in the header.
 *
 * @param offset where its samples start in a data record, in bytes
 * @param gain physical units for each digital step; 0 for a placeholder with an empty range
 * @param baseline the physical value of digital 0
 */
public record EdfSignal(
    String label, String unit, int samplesPerRecord, int offset, double gain, double baseline) {
  public boolean isAnnotations() {
    return label.equals("EDF Annotations") || label.equals("BDF Annotations");
  }

  /** How many microvolts the unit is, if it is a voltage. */
  OptionalDouble microvoltsPerUnit() {
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "v" -> OptionalDouble.of(1e6);
      case "mv" -> OptionalDouble.of(1e3);
      case "uv", "µv", "μv" -> OptionalDouble.of(1);
      case "nv" -> OptionalDouble.of(1e-3);
      default -> OptionalDouble.empty();
    };
  }
}
