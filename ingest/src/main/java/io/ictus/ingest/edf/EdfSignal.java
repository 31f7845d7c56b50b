package io.ictus.ingest.edf;

import org.jspecify.annotations.Nullable;

/**
 * One signal's entry in the header.
 *
 * @param offset where its samples start in a data record, in bytes
 * @param gain physical units for each digital step; 0 for a placeholder or a signal with a fault
 * @param baseline the physical value of digital 0
 * @param fault which of its fields makes the signal unusable; null if none does
 */
record EdfSignal(
    String label,
    String unit,
    int samplesPerRecord,
    int offset,
    double gain,
    double baseline,
    @Nullable String fault) {
  boolean isAnnotations() {
    return label.equalsIgnoreCase("EDF Annotations") || label.equalsIgnoreCase("BDF Annotations");
  }
}
