package io.ictus.ingest.simulator;

import java.util.List;

/** The 19 electrodes of the 10-20 system on a unit disc: x to the right, y to the nose. */
final class Scalp {
  record Electrode(String name, double x, double y) {
    double distanceTo(double otherX, double otherY) {
      return Math.hypot(x - otherX, y - otherY);
    }
  }

  static final List<Electrode> ELECTRODES =
      List.of(
          new Electrode("Fp1", -0.31, 0.95),
          new Electrode("Fp2", 0.31, 0.95),
          new Electrode("F7", -0.81, 0.59),
          new Electrode("F3", -0.40, 0.52),
          new Electrode("Fz", 0, 0.5),
          new Electrode("F4", 0.40, 0.52),
          new Electrode("F8", 0.81, 0.59),
          new Electrode("T7", -1, 0),
          new Electrode("C3", -0.5, 0),
          new Electrode("Cz", 0, 0),
          new Electrode("C4", 0.5, 0),
          new Electrode("T8", 1, 0),
          new Electrode("P7", -0.81, -0.59),
          new Electrode("P3", -0.40, -0.52),
          new Electrode("Pz", 0, -0.5),
          new Electrode("P4", 0.40, -0.52),
          new Electrode("P8", 0.81, -0.59),
          new Electrode("O1", -0.31, -0.95),
          new Electrode("O2", 0.31, -0.95));

  private Scalp() {}

  /** How much of a source at a point each electrode picks up. */
  static double[] field(double x, double y, double radius) {
    return ELECTRODES.stream().mapToDouble(e -> falloff(e.distanceTo(x, y), radius)).toArray();
  }

  static double falloff(double distance, double radius) {
    return Math.exp(-distance * distance / (2 * radius * radius));
  }

  static void add(double microvolts, double[] field, double[] electrodes) {
    for (int e = 0; e < electrodes.length; e++) {
      electrodes[e] += microvolts * field[e];
    }
  }
}
