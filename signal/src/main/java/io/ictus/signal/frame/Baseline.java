package io.ictus.signal.frame;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Compares each broad band with its own last 32 seconds, or as many as there are. During a long
 * seizure, the baseline comes to consist of the seizure itself. The networks are trained on such
 * seizures too, so they treat a rise over the baseline as evidence of a seizure, but do not treat
 * the lack of a rise as evidence against one.
 */
final class Baseline {
  static final int SECONDS = 32;

  /**
   * The number of measures: each band's rise over its mean, then each band's standard deviation.
   */
  static final int COUNT = 2 * BandLevels.BROAD_BANDS;

  private static final double[] SKIPPED = {};

  /** The log amplitudes of past seconds, oldest first. An unusable second has an empty array. */
  private final Deque<double[]> past = new ArrayDeque<>();

  /**
   * Compares a second's log amplitudes with the baseline, then adds them to it if {@code usable}.
   */
  void next(double[] bands, boolean usable, double[] out, int at) {
    // Running sums would round differently after a restart, so the sums are recomputed in order.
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
