package io.ictus.training.score;

import io.ictus.training.score.Figures.Interval;

/** Garwood's exact 95 % interval for the mean of a Poisson count. */
final class Poisson {
  private static final double TAIL = 0.025;
  private static final int BISECTIONS = 50;

  private Poisson() {}

  static Interval interval(int count) {
    return new Interval(count == 0 ? 0 : meanAt(count - 1, 1 - TAIL), meanAt(count, TAIL));
  }

  /** The mean under which a count of at most {@code count} has this chance. */
  private static double meanAt(int count, double chance) {
    double low = 0;
    double high = 2.0 * count + 10;
    for (int i = 0; i < BISECTIONS; i++) {
      double mean = (low + high) / 2;
      if (atMost(count, mean) > chance) {
        low = mean;
      } else {
        high = mean;
      }
    }
    return low;
  }

  /** Terms are built from logarithms, since the first ones underflow for a large mean. */
  private static double atMost(int count, double mean) {
    double logTerm = -mean;
    double sum = Math.exp(logTerm);
    for (int k = 1; k <= count; k++) {
      logTerm += Math.log(mean / k);
      sum += Math.exp(logTerm);
    }
    return sum;
  }
}
