package io.ictus.signal.frame;

import io.ictus.signal.kernel.Kernels;
import java.util.Arrays;
import java.util.Collections;

/**
 * Measures how periodic a signal at 64 Hz has been over three seconds, and how large and sharp its
 * last second is.
 */
final class WaveShape {
  static final int RATE_HZ = 64;
  static final int SECONDS = 3;

  /**
   * The number of measures: the autocorrelation's peak in four ranges of lag, then log amplitude,
   * absolute skewness and log kurtosis.
   */
  static final int COUNT = 7;

  /** The index of the log amplitude, which is the only measure that depends on gain. */
  static final int SIZE = 4;

  /**
   * The edges of the lag ranges in samples. They match rhythms of 6 to 13 Hz, 3 to 6 Hz, 1.6 to 3
   * Hz and 1 to 1.6 Hz.
   */
  private static final int[] LAG_EDGES = {5, 11, 21, 40, RATE_HZ};

  /** Keeps a flat signal from dividing zero by zero. */
  private static final double TINY = 1e-9;

  /**
   * The signed square roots of the last two seconds' samples. Taking roots keeps one large artefact
   * from hiding a rhythm.
   */
  private final float[] signedRoots = new float[2 * RATE_HZ + Kernels.SLACK];

  /**
   * Each second's autocorrelation sums, kept so that they are computed only once. They are indexed
   * by second, oldest first, and then by lag, longest first.
   */
  private final float[][] products = new float[SECONDS][RATE_HZ + Kernels.SLACK];

  void next(float[] second, double[] out, int at) {
    correlate(second);
    double energy = Math.max(sum(0), TINY);
    for (int range = 1; range < LAG_EDGES.length; range++) {
      double peak = Double.NEGATIVE_INFINITY;
      for (int lag = LAG_EDGES[range - 1]; lag < LAG_EDGES[range]; lag++) {
        peak = Math.max(peak, sum(lag));
      }
      out[at + range - 1] = 4 * peak / energy - 1;
    }

    double squares = TINY;
    double cubes = 0;
    double fourths = TINY * TINY;
    for (double value : second) {
      double square = value * value;
      squares += square / RATE_HZ;
      cubes += square * value / RATE_HZ;
      fourths += square * square / RATE_HZ;
    }
    out[at + SIZE] = Math.log(squares) / 2 - 3;
    out[at + 5] = 2 * Math.abs(cubes) / (squares * Math.sqrt(squares)) - 1;
    out[at + 6] = 2 * Math.log(fourths / (3 * squares * squares));
  }

  private void correlate(float[] second) {
    System.arraycopy(signedRoots, RATE_HZ, signedRoots, 0, RATE_HZ);
    for (int i = 0; i < RATE_HZ; i++) {
      signedRoots[RATE_HZ + i] = Math.copySign((float) Math.sqrt(Math.abs(second[i])), second[i]);
    }
    Collections.rotate(Arrays.asList(products), -1);
    Kernels.BEST.weightedSum(
        Arrays.copyOfRange(signedRoots, RATE_HZ, 2 * RATE_HZ),
        signedRoots,
        1,
        1,
        RATE_HZ,
        products[SECONDS - 1],
        0);
  }

  private double sum(int lag) {
    double sum = 0;
    for (float[] second : products) {
      sum += second[RATE_HZ - 1 - lag];
    }
    return sum;
  }
}
