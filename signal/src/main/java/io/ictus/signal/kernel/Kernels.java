package io.ictus.signal.kernel;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * The inner loops of the signal path. Each output value is computed independently of the others, so
 * the vector and the scalar implementation give bit-identical results. Both are thread-safe.
 *
 * <p>They may read and overwrite up to {@link #SLACK} values past the end of the range that they
 * are given, so arrays must be that much longer.
 */
@API(status = INTERNAL)
public interface Kernels {
  int SLACK = 32;

  /**
   * The implementation to use. It is scalar at first. If Java was started with {@code --add-modules
   * jdk.incubator.vector}, it switches to the Vector API once that has proved faster.
   */
  Kernels BEST = KernelLoader.best();

  /**
   * Sets {@code out[at + lane]} to the sum over {@code t} of {@code weights[t] * rows[from + t *
   * stride + lane]}, for each lane.
   */
  void weightedSum(
      float[] weights, float[] rows, int from, int stride, int lanes, float[] out, int at);

  /**
   * For each {@code j} in {@code [from, to)}, adds to {@code sums[j]} the Euclidean distance
   * between points {@code j} and {@code point}. Coordinates are indexed by axis and then by point.
   */
  void addDistances(float[][] axes, int point, int from, int to, float[] sums);
}
