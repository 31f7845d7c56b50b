package io.ictus.signal.kernel;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * Loops whose lanes are independent, so that the vector and the scalar form give the same bits. Any
 * thread may use them.
 *
 * <p>They may read and overwrite up to {@link #SLACK} values past the end of the range that they
 * are given, so arrays must be that much longer.
 */
@API(status = INTERNAL)
public interface Kernels {
  int SLACK = 32;

  /**
   * The vector form, once it is the faster, if Java was started with {@code --add-modules
   * jdk.incubator.vector}.
   */
  Kernels BEST = Choice.best();

  /**
   * Sets {@code out[at + lane]} to the sum over {@code t} of {@code weights[t] * rows[from + t *
   * stride + lane]}, for each lane.
   */
  void weightedSum(
      float[] weights, float[] rows, int from, int stride, int lanes, float[] out, int at);

  /** Adds to each of {@code sums[from, to)} the distance between that point and another. */
  void addDistances(float[][] axes, int point, int from, int to, float[] sums);
}
