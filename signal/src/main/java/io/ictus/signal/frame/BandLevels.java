package io.ictus.signal.frame;

/**
 * Describes the spectrum of two seconds at 64 Hz, for profile frames. The level is the mean log
 * amplitude of the bands. The shape is each band's difference from the level, and does not depend
 * on gain.
 */
final class BandLevels {
  /**
   * The band edges in bins of 0.5 Hz, from 0.5 to 29 Hz. Higher frequencies depend more on the
   * recorder than on the brain.
   */
  private static final int[] EDGES = {
    1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 23, 26, 30, 35, 41, 48, 58
  };

  /** The broad bands' edges in the same bins: 0.5, 3, 7, 11.5, 20.5 and 29 Hz. */
  private static final int[] BROAD_EDGES = {1, 6, 14, 23, 41, 58};

  /** The number of measures: the level, then one for each band. */
  static final int COUNT = EDGES.length;

  static final int BROAD_BANDS = BROAD_EDGES.length - 1;

  private static final int LENGTH = 2 * WaveShape.RATE_HZ;
  private static final int BINS = EDGES[EDGES.length - 1];
  private static final Periodogram SPECTRUM = new Periodogram(LENGTH);

  /**
   * This share of the total power is added to every band, so that a band which the recorder's
   * low-pass has removed does not get an extreme logarithm.
   */
  private static final double FLOOR_SHARE = 1e-5;

  private BandLevels() {}

  /**
   * Writes the level (the mean log amplitude in microvolts), then each band's log amplitude minus
   * the level. Returns the log amplitudes of the broad bands.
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
