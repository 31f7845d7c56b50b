package io.ictus.ingest.edf;

/**
 * One signal's entry in the header.
 *
 * @param offset where its samples start in a data record, in bytes
 * @param gain physical units for each digital step; 0 for a placeholder with an empty range
 * @param baseline the physical value of digital 0
 */
record EdfSignal(
    String label, String unit, int samplesPerRecord, int offset, double gain, double baseline) {
  boolean isAnnotations() {
    return label.equals("EDF Annotations") || label.equals("BDF Annotations");
  }
}
