package io.ictus.signal.frame;

/**
 * Measures how far single frequencies stand out in four seconds at 64 Hz, and how stable the
 * spectrum is over time.
 */
final class SpectralPeaks {
  static final int SECONDS = 4;

  /** The edges of the frequency ranges, in bins of 0.25 Hz: 1, 2.5, 4, 7.5, 13 and 19.75 Hz. */
  private static final int[] EDGES = {4, 10, 16, 30, 52, 79};

  /**
   * The number of measures: the strongest peak's share of the power in each range, the log
   * frequency of the strongest peak overall, the spectrum's similarity to that of two seconds
   * before, and its flatness.
   */
  static final int COUNT = EDGES.length + 2;

  private static final int FIRST_BIN = 2;
  private static final int BINS = 80;
  private static final Periodogram SPECTRUM = new Periodogram(SECONDS * WaveShape.RATE_HZ);

  /**
   * The pre-emphasis coefficient. Subtracting this share of the previous sample keeps slow waves
   * from hiding every other peak.
   */
  private static final float WHITENING = 0.8f;

  /** The last two amplitude spectra, each of unit length. */
  private double[] older = new double[BINS];

  private double[] newer = new double[BINS];

  void next(float[] samples, double[] out, int at) {
    float[] whitened = new float[samples.length];
    for (int i = 1; i < samples.length; i++) {
      whitened[i] = samples[i] - WHITENING * samples[i - 1];
    }
    double[] powers = SPECTRUM.of(whitened, BINS);
    double total = 1e-12;
    for (int bin = FIRST_BIN; bin < BINS; bin++) {
      total += powers[bin];
    }

    int ranges = EDGES.length - 1;
    int strongest = EDGES[0];
    for (int range = 0; range < ranges; range++) {
      int peak = EDGES[range];
      for (int bin = peak; bin < EDGES[range + 1]; bin++) {
        peak = around(powers, bin) > around(powers, peak) ? bin : peak;
      }
      out[at + range] = 5 * Math.sqrt(around(powers, peak) / total) - 1.5;
      strongest = around(powers, peak) > around(powers, strongest) ? peak : strongest;
    }
    out[at + ranges] = 1.5 * Math.log(strongest / 16.0);

    double[] amplitudes = new double[BINS];
    double likeness = 0;
    double sum = 0;
    for (int bin = FIRST_BIN; bin < BINS; bin++) {
      amplitudes[bin] = Math.sqrt(powers[bin] / total);
      likeness += amplitudes[bin] * older[bin];
      sum += amplitudes[bin];
    }
    out[at + ranges + 1] = likeness == 0 ? 0 : 8 * (likeness - 0.8);
    out[at + ranges + 2] = sum - 6.5;
    older = newer;
    newer = amplitudes;
  }

  private static double around(double[] powers, int bin) {
    return powers[bin - 1] + powers[bin] + powers[bin + 1];
  }
}
