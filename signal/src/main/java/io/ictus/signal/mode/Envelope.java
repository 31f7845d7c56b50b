package io.ictus.signal.mode;

/** A natural cubic spline through the maxima or the minima of a signal. It reuses its arrays. */
final class Envelope {
  /** This many extrema are mirrored past each end, so that the spline does not overshoot there. */
  private static final int MIRRORED = 2;

  private final int[] knots;
  private final double[] heights;
  private final double[] curvatures;
  private final double[] factors;
  private int count;

  Envelope(int length) {
    knots = new int[length + 2 * MIRRORED];
    heights = new double[knots.length];
    curvatures = new double[knots.length];
    factors = new double[knots.length];
  }

  /** Fits the maxima ({@code sign} 1) or minima (-1). False if there are too few of them. */
  boolean fit(double[] signal, int sign) {
    int last = signal.length - 1;
    int end = MIRRORED;
    for (int i = 1; i < last; i++) {
      if (sign * signal[i] > sign * signal[i - 1] && sign * signal[i] >= sign * signal[i + 1]) {
        knots[end] = i;
        heights[end++] = signal[i];
      }
    }
    if (end < 2 * MIRRORED) {
      return false;
    }
    for (int k = 0; k < MIRRORED; k++) {
      knots[MIRRORED - 1 - k] = -knots[MIRRORED + k];
      heights[MIRRORED - 1 - k] = heights[MIRRORED + k];
      knots[end + k] = 2 * last - knots[end - 1 - k];
      heights[end + k] = heights[end - 1 - k];
    }
    count = end + MIRRORED;
    solve();
    return true;
  }

  void subtractHalfFrom(double[] signal) {
    for (int k = 0; k < count - 1; k++) {
      double width = knots[k + 1] - knots[k];
      double slope =
          (heights[k + 1] - heights[k]) / width
              - width * (2 * curvatures[k] + curvatures[k + 1]) / 6;
      double square = curvatures[k] / 2;
      double cube = (curvatures[k + 1] - curvatures[k]) / (6 * width);
      int from = Math.max(0, knots[k]);
      int to = Math.min(signal.length, knots[k + 1]);
      double t = from - knots[k];
      for (int i = from; i < to; i++, t++) {
        signal[i] -= 0.5 * (heights[k] + t * (slope + t * (square + t * cube)));
      }
    }
  }

  /** The second derivative at each knot, by the Thomas algorithm. */
  private void solve() {
    curvatures[0] = 0;
    factors[0] = 0;
    double slopeBefore = (heights[1] - heights[0]) / (knots[1] - knots[0]);
    for (int k = 1; k < count - 1; k++) {
      double left = knots[k] - knots[k - 1];
      double right = knots[k + 1] - knots[k];
      double slope = (heights[k + 1] - heights[k]) / right;
      double inverse = 1 / (2 * (left + right) - left * factors[k - 1]);
      factors[k] = right * inverse;
      curvatures[k] = (6 * (slope - slopeBefore) - left * curvatures[k - 1]) * inverse;
      slopeBefore = slope;
    }
    curvatures[count - 1] = 0;
    for (int k = count - 2; k > 0; k--) {
      curvatures[k] -= factors[k] * curvatures[k + 1];
    }
  }
}
