package io.ictus.signal.frame;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Sets each broad band against its own last half minute, or as much of that as there is. A long
 * seizure does fill this baseline. The networks are trained on such seizures too, so a rise over it
 * is evidence for one, and the lack of a rise is none against it.
 */
final class Baseline {
  static final int SECONDS = 32;

  /** Each band's rise over its mean, then each band's standard deviation. */
  static final int COUNT = 2 * BandLevels.BROAD_BANDS;

  private static final double[] SKIPPED = {};

  /** Oldest first. */
  private final Deque<double[]> past = new ArrayDeque<>();

  /** Compares a second's log amplitudes with the past, which they then join if they are usable. */
  void next(double[] bands, boolean usable, double[] out, int at) {
    // Summing afresh, in order, gives the same bits after a restart.
    double[] sums = new double[bands.length];
    double[] squares = new double[bands.length];
    int count = 0;
    for (double[] second : past) {
      for (int band = 0; band < second.length; band++) {
        double rise = bands[band] - second[band];
        sums[band] += rise;
        squares[band] += rise * rise;
      }
      count += second.length > 0 ? 1 : 0;
    }
    for (int band = 0; band < bands.length && count > 0; band++) {
      double variance = (squares[band] - sums[band] * sums[band] / count) / Math.max(1, count - 1);
      out[at + band] = 1.5 * sums[band] / count;
      out[at + bands.length + band] = 3 * Math.sqrt(Math.max(0, variance));
    }
    past.add(usable ? bands : SKIPPED);
    if (past.size() > SECONDS) {
      past.remove();
    }
  }
}
