package io.ictus.signal.trend;

import io.ictus.signal.frame.Epoch;

/**
 * A second-order Butterworth filter at the epochs' rate. It keeps no state between calls, so a step
 * depends on nothing but its own epochs.
 */
record Butterworth(double b0, double b1, double a1, double a2) {
  static Butterworth lowPass(double hz) {
    double k = Math.tan(Math.PI * hz / Epoch.RATE_HZ);
    return of(k, k * k, 2 * k * k);
  }

  static Butterworth highPass(double hz) {
    return of(Math.tan(Math.PI * hz / Epoch.RATE_HZ), 1, -2);
  }

  private static Butterworth of(double k, double b0, double b1) {
    double a0 = 1 + Math.sqrt(2) * k + k * k;
    return new Butterworth(
        b0 / a0, b1 / a0, 2 * (k * k - 1) / a0, (1 - Math.sqrt(2) * k + k * k) / a0);
  }

  /**
   * Subtracts the first sample from all, so that the filter starts without a jump. The two arrays
   * may be the same.
   */
  void filter(float[] in, float[] out) {
    double first = in[0];
    double z1 = 0;
    double z2 = 0;
    for (int i = 0; i < in.length; i++) {
      double x = in[i] - first;
      double y = b0 * x + z1;
      z1 = b1 * x + z2 - a1 * y;
      z2 = b0 * x - a2 * y;
      out[i] = (float) y;
    }
  }
}
