package io.ictus.signal.frame;

/**
 * Measures how much a signal's amplitude varies between the quarter-seconds of its last three
 * seconds.
 */
final class AmplitudeVariation {
  private static final int QUARTERS = 4;
  private static final int LENGTH = WaveShape.RATE_HZ / QUARTERS;

  private final double[] sizes = new double[3 * QUARTERS];

  /** Takes the next second, and returns the log of the squared coefficient of variation, plus 2. */
  double next(float[] second) {
    int newest = sizes.length - QUARTERS;
    System.arraycopy(sizes, QUARTERS, sizes, 0, newest);
    for (int quarter = 0; quarter < QUARTERS; quarter++) {
      double size = 0;
      for (int i = quarter * LENGTH; i < (quarter + 1) * LENGTH; i++) {
        size += Math.abs(second[i]);
      }
      sizes[newest + quarter] = size;
    }
    double sum = 0;
    double squares = 0;
    int count = 0;
    for (double size : sizes) {
      sum += size;
      squares += size * size;
      count += size > 0 ? 1 : 0;
    }
    return count == 0 ? 0 : Math.log(Math.max(0, squares * count / (sum * sum) - 1) + 0.003) + 2;
  }
}
