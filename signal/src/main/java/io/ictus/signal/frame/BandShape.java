package io.ictus.signal.frame;

import org.jtransforms.fft.FloatFFT_1D;

/**
 * Describes the spectrum of one derivation's last two seconds, for rhythm frames. The level is the
 * mean log amplitude of the bands. The shape is each band's difference from the level, and does not
 * depend on gain.
 */
final class BandShape {
  /** The number of measures: the level, then one for each band. */
  static final int COUNT = 17;

  private static final int LENGTH = 2 * Epoch.RATE_HZ;

  /**
   * The band edges in bins of 0.5 Hz, from 0.5 to 45 Hz. That is below the mains frequencies and
   * every usual Nyquist rate.
   */
  private static final int[] EDGES = {
    1, 3, 5, 7, 9, 11, 13, 16, 19, 23, 27, 33, 41, 51, 63, 77, 91
  };

  private static final double[] TAPER = Periodogram.lateTaper(LENGTH);

  /** Its tables are only read, so threads may share it. */
  private static final FloatFFT_1D FFT = new FloatFFT_1D(LENGTH);

  private final float[] spectrum = new float[LENGTH];
  private float[] previous = new float[Epoch.RATE_HZ];

  /**
   * Takes the next second, and writes the level, then each band's log amplitude minus the level.
   */
  void next(float[] second, double[] out, int at) {

    for (int i = 0; i < Epoch.RATE_HZ; i++) {
      spectrum[i] = (float) (previous[i] * TAPER[i]);
      spectrum[Epoch.RATE_HZ + i] = (float) (second[i] * TAPER[Epoch.RATE_HZ + i]);
    }
    previous = second;
    FFT.realForward(spectrum);
    double level = 0;
    for (int band = 1; band < COUNT; band++) {
      double power = 0;
      for (int i = 2 * EDGES[band - 1]; i < 2 * EDGES[band]; i++) {
        power += (double) spectrum[i] * spectrum[i];
      }
      out[at + band] = Math.log(Math.sqrt(power) / LENGTH + 0.01);
      level += out[at + band] / (COUNT - 1);
    }
    out[at] = level;
    for (int band = 1; band < COUNT; band++) {
      out[at + band] -= level;
    }
  }
}
