package io.ictus.ingest.simulator;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * How a simulated patient's EEG changes over hours. Times are minutes before the end, at which
 * every patient is awake, as a {@link Simulator}'s is.
 */
@API(status = INTERNAL)
public enum Course {
  /** Cycles of sleep, with two seizures. */
  SLEEP,

  /** A cluster of seizures, after which the left hemisphere is attenuated and then recovers. */
  ASYMMETRY,

  /** Sedation that deepens to burst suppression and wears off, with no seizure. */
  SEDATION;

  private static final double SLEEP_CYCLE_MINUTES = 75;

  /** When the seizures start, the earliest first. */
  List<Integer> onsets() {
    return switch (this) {
      case SLEEP -> List.of(112, 4);
      case ASYMMETRY -> List.of(151, 128, 96);
      case SEDATION -> List.of();
    };
  }

  /** From 0 for awake to 1 for slow-wave sleep or its like under sedation. */
  double depth(double before) {
    return switch (this) {
      case SLEEP -> rise(before, 12, 24) * cycle(before - 12, 0.15);
      case ASYMMETRY -> 0.5 * rise(before, 15, 45) * cycle(before + 20, 0.3);
      case SEDATION -> rise(before, 10, 50) * (1 - 0.5 * rise(before, 140, 170));
    };
  }

  /** The share of its amplitude that the left hemisphere has lost. */
  double leftLoss(double before) {
    return this == ASYMMETRY ? 0.6 * rise(before, 10, 80) * (1 - rise(before, 95, 150)) : 0;
  }

  /** The share of time in which the EEG is suppressed. */
  double suppression(double before) {
    return this == SEDATION ? 0.8 * rise(before, 45, 80) * (1 - rise(before, 115, 145)) : 0;
  }

  private static double cycle(double minutes, double least) {
    double sine = Math.sin(Math.PI * minutes / SLEEP_CYCLE_MINUTES);
    return least + (1 - least) * sine * sine;
  }

  /** Goes smoothly from 0 at {@code from} to 1 at {@code to}. */
  static double rise(double value, double from, double to) {
    double share = Math.max(0, Math.min(1, (value - from) / (to - from)));
    return share * share * (3 - 2 * share);
  }
}
