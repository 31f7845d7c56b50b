package io.ictus.training.example;

import java.util.SplittableRandom;

/**
 * Simulates a loss of signal, as when a headbox is unplugged. Without such examples, the networks
 * take the sudden flattening for the suppression with which some seizures begin.
 */
final class SignalLoss {
  private static final double SHARE = 0.04;
  private static final double RAIL_MICROVOLTS = 3000;

  private SignalLoss() {}

  /** With a small probability, flattens an interval that ends before {@code endSeconds}. */
  static void maybeBefore(double endSeconds, Excerpt excerpt, SplittableRandom random) {
    if (endSeconds > 1 && random.nextDouble() < SHARE) {
      double to = random.nextDouble(endSeconds / 2, endSeconds);
      flatten(excerpt, random.nextDouble(to), to, random);
    }
  }

  /**
   * With a small probability, flattens the signal from a random time to the end. Use it only on
   * seizure-free sessions, because it would hide a seizure.
   */
  static void maybeToTheEnd(Excerpt excerpt, SplittableRandom random) {
    if (random.nextDouble() < SHARE) {
      flatten(excerpt, random.nextDouble(excerpt.seconds()), excerpt.seconds(), random);
    }
  }

  private static void flatten(Excerpt excerpt, double from, double to, SplittableRandom random) {
    double share = random.nextDouble() < 0.7 ? 1 : random.nextDouble();
    double level = random.nextDouble() < 0.7 ? 0 : RAIL_MICROVOLTS;
    double noise = random.nextBoolean() ? 0 : random.nextDouble();
    int end = Math.min(excerpt.length(), (int) Math.ceil(to * Excerpt.RATE_HZ));
    for (float[] row : excerpt.rows()) {
      if (random.nextDouble() < share) {
        double held = level * random.nextInt(-1, 2);
        for (int i = (int) (from * Excerpt.RATE_HZ); i < end; i++) {
          row[i] = (float) (held + noise * random.nextDouble(-1, 1));
        }
      }
    }
  }
}
