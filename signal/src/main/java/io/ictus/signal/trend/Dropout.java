package io.ictus.signal.trend;

import io.ictus.signal.frame.Epoch;
import java.util.Arrays;

/**
 * Tells a derivation that has stopped from one that is suppressed, also where the stop is too short
 * or too recent to be a fault. A live derivation has its amplifier's noise. One that has stopped
 * has only the tails of the signal path's filters: a smooth curve, and the ringing of the notches.
 */
final class Dropout {
  private static final int LENGTH = Epoch.RATE_HZ / 8;
  private static final double RESIDUE_MICROVOLTS = 0.02;

  /** A second difference, times the denominator of each notch. It cancels both kinds of tail. */
  private static final double[] TAPS = taps();

  private Dropout() {}

  /** Whether any eighth of a second between two indices holds nothing but those tails. */
  static boolean isWithin(float[] samples, int from, int to) {
    for (int first = from; first + LENGTH <= to; first += LENGTH) {
      double sum = 0;
      for (int i = first + TAPS.length - 1; i < first + LENGTH; i++) {
        double residue = 0;
        for (int tap = 0; tap < TAPS.length; tap++) {
          residue += TAPS[tap] * samples[i - tap];
        }
        sum += Math.abs(residue);
      }
      if (sum < RESIDUE_MICROVOLTS * (LENGTH - TAPS.length + 1)) {
        return true;
      }
    }
    return false;
  }

  private static double[] taps() {
    double[] taps = {1, -2, 1};
    for (int hz : Epoch.MAINS_HZ) {
      double omega = 2 * Math.PI * hz / Epoch.RATE_HZ;
      double gain = 1 / (1 + Math.tan(omega / Epoch.NOTCH_QUALITY / 2));
      double[] product = Arrays.copyOf(taps, taps.length + 2);
      for (int i = 0; i < taps.length; i++) {
        product[i + 1] -= 2 * gain * Math.cos(omega) * taps[i];
        product[i + 2] += (2 * gain - 1) * taps[i];
      }
      taps = product;
    }
    return taps;
  }
}
