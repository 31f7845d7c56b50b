package io.ictus.signal.filter;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** The dot product, for correlating two signals. */
@API(status = INTERNAL)
public final class Dot {
  private Dot() {}

  /**
   * Returns the dot product of two ranges. It keeps four partial sums, because the JIT may not
   * reorder floating-point additions, and with a single sum each would wait for the one before.
   */
  public static float of(float[] x, int xFrom, float[] y, int yFrom, int length) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      a += x[xFrom + i] * y[yFrom + i];
      b += x[xFrom + i + 1] * y[yFrom + i + 1];
      c += x[xFrom + i + 2] * y[yFrom + i + 2];
      d += x[xFrom + i + 3] * y[yFrom + i + 3];
    }
    for (; i < length; i++) {
      a += x[xFrom + i] * y[yFrom + i];
    }
    return (a + b) + (c + d);
  }
}
