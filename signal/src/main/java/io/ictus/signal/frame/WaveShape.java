package io.ictus.signal.frame;

import io.ictus.signal.kernel.Kernels;
import java.util.Arrays;
import java.util.Collections;

/** How regularly one signal at 64 Hz has repeated over three seconds, and how sharp its last is. */
final class WaveShape {
  static final int RATE_HZ = 64;
  static final int SECONDS = 3;

  /** Four of repetition, then log size, absolute skewness and log kurtosis. */
  static final int COUNT = 7;

  /** Where the log size stands among them. It is the only one that depends on gain. */
  static final int SIZE = 4;

  /** In samples: periods of 6 to 13 Hz, 3 to 6 Hz, 1.6 to 3 Hz and 1 to 1.6 Hz. */
  private static final int[] LAG_EDGES = {5, 11, 21, 40, RATE_HZ};

  /** Keeps a flat signal from dividing zero by zero. */
  private static final double TINY = 1e-9;

  /**
   * The last two seconds' signed square roots, in which one large artefact cannot hide a rhythm.
   */
  private final float[] soft = new float[2 * RATE_HZ + Kernels.SLACK];

  /**
   * By second, oldest first, then by lag, longest first: the sum of products, each computed once.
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
    System.arraycopy(soft, RATE_HZ, soft, 0, RATE_HZ);
    for (int i = 0; i < RATE_HZ; i++) {
      soft[RATE_HZ + i] = Math.copySign((float) Math.sqrt(Math.abs(second[i])), second[i]);
    }
    Collections.rotate(Arrays.asList(products), -1);
    Kernels.BEST.weightedSum(
        Arrays.copyOfRange(soft, RATE_HZ, 2 * RATE_HZ),
        soft,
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
