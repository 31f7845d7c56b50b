package io.ictus.signal.phase;

import java.util.Arrays;

/**
 * Estimates the embedding dimension by false nearest neighbours (Huang et al. 2023, equations 10 to
 * 13). A point's nearest neighbour is false if adding one dimension moves the two far apart.
 */
final class FalseNeighbours {
  /**
   * A neighbour is false if the added coordinate differs by more than this many times its distance.
   * The paper gives 10 to 50.
   */
  private static final double SEPARATION_RATIO = 10;

  private static final double ACCEPTABLE_SHARE = 0.05;

  private FalseNeighbours() {}

  /** The first dimension, from 2, at which false neighbours are few or stop getting fewer. */
  static int dimension(float[] samples, int delay, int maxDimension) {
    double before = Double.POSITIVE_INFINITY;
    for (int dimension = 2; dimension < maxDimension; dimension++) {
      double share = share(samples, new Embedding(delay, dimension));
      if (share < ACCEPTABLE_SHARE) {
        return dimension;
      }
      if (share >= before) {
        return dimension - 1;
      }
      before = share;
    }
    return maxDimension;
  }

  /**
   * The share of points whose nearest neighbour is false. Points within one delay in time are not
   * counted as neighbours, because they are close in any dimension.
   */
  static double share(float[] samples, Embedding embedding) {
    int delay = embedding.delay();
    int ahead = embedding.dimension() * delay;
    int points = samples.length - ahead;
    float[][] axes = embedding.axes(samples);
    float[] squares = new float[points];
    int falseNeighbours = 0;
    for (int i = 0; i < points; i++) {
      squaredDistances(axes, i, squares);
      Arrays.fill(
          squares, Math.max(0, i - delay), Math.min(points, i + delay + 1), Float.MAX_VALUE);
      int nearest = indexOfLeast(squares);
      if (Math.abs(samples[i + ahead] - samples[nearest + ahead])
          > SEPARATION_RATIO * Math.sqrt(squares[nearest])) {
        falseNeighbours++;
      }
    }
    return (double) falseNeighbours / points;
  }

  private static void squaredDistances(float[][] axes, int point, float[] squares) {
    Arrays.fill(squares, 0);
    for (float[] axis : axes) {
      float own = axis[point];
      for (int j = 0; j < squares.length; j++) {
        float difference = axis[j] - own;
        squares[j] += difference * difference;
      }
    }
  }

  private static int indexOfLeast(float[] values) {
    int index = 0;
    float least = values[0];
    for (int j = 1; j < values.length; j++) {
      if (values[j] < least) {
        least = values[j];
        index = j;
      }
    }
    return index;
  }
}
