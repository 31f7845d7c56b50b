package io.ictus.signal.frame;

/** The spectrum of two seconds at 64 Hz, as a level and a shape that no gain changes. */
final class BandLevels {
  /**
   * In bins of 0.5 Hz, from 0.5 to 29 Hz. What lies above tells more of the recorder than of the
   * brain.
   */
  private static final int[] EDGES = {
    1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 23, 26, 30, 35, 41, 48, 58
  };

  /** The broad bands' edges in the same bins: 0.5, 3, 7, 11.5, 20.5 and 29 Hz. */
  private static final int[] BROAD_EDGES = {1, 6, 14, 23, 41, 58};

  /** The level, then the bands. */
  static final int COUNT = EDGES.length;

  static final int BROAD_BANDS = BROAD_EDGES.length - 1;

  private static final int LENGTH = 2 * WaveShape.RATE_HZ;
  private static final int BINS = EDGES[EDGES.length - 1];
  private static final Periodogram SPECTRUM = new Periodogram(LENGTH);

  /**
   * No band counts as weaker than this share of all, so a recorder's low-pass leaves no deep hole.
   */
  private static final double FLOOR_SHARE = 1e-5;

  private BandLevels() {}

  /**
   * Writes the mean log amplitude in microvolts, then each band's less that mean. Returns the log
   * amplitudes of the broad bands.
   */
  static double[] measure(float[] samples, double[] out, int at) {
    double[] powers = SPECTRUM.of(samples, BINS);
    double floor = FLOOR_SHARE * sum(powers, 1, BINS) + 1e-12;
    double[] bands = logAmplitudes(powers, EDGES, floor);
    double mean = sum(bands, 0, bands.length) / bands.length;
    out[at] = mean - Math.log(LENGTH);
    for (int band = 0; band < bands.length; band++) {
      out[at + 1 + band] = bands[band] - mean;
    }
    return logAmplitudes(powers, BROAD_EDGES, floor);
  }

  private static double[] logAmplitudes(double[] powers, int[] edges, double floor) {
    double[] logs = new double[edges.length - 1];
    for (int band = 0; band < logs.length; band++) {
      logs[band] = Math.log(sum(powers, edges[band], edges[band + 1]) + floor) / 2;
    }
    return logs;
  }

  private static double sum(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }
}
