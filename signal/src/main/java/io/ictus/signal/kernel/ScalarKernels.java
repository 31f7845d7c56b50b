package io.ictus.signal.kernel;

import java.util.Arrays;

/** The kernels in plain Java, for when the Vector API is absent or slower. */
final class ScalarKernels implements Kernels {
  private final ThreadLocal<float[][]> scratch = ThreadLocal.withInitial(() -> new float[1][0]);

  /** Computes four lanes at a time, so that each addition need not wait for the one before. */
  @Override
  public void weightedSum(
      float[] weights, float[] rows, int from, int stride, int lanes, float[] out, int at) {
    for (int lane = 0; lane < lanes; lane += 4) {
      float a = 0;
      float b = 0;
      float c = 0;
      float d = 0;
      int next = from + lane;
      for (float weight : weights) {
        a += weight * rows[next];
        b += weight * rows[next + 1];
        c += weight * rows[next + 2];
        d += weight * rows[next + 3];
        next += stride;
      }
      out[at + lane] = a;
      out[at + lane + 1] = b;
      out[at + lane + 2] = c;
      out[at + lane + 3] = d;
    }
  }

  /** The inner loops run element by element, which the JIT turns into SIMD by itself. */
  @Override
  public void addDistances(float[][] axes, int point, int from, int to, float[] sums) {
    float[][] held = scratch.get();
    if (held[0].length < to) {
      held[0] = new float[sums.length];
    }
    float[] squares = held[0];
    Arrays.fill(squares, from, to, 0);
    for (float[] axis : axes) {
      addSquaredDifferences(axis, axis[point], squares, from, to);
    }
    for (int j = from; j < to; j++) {
      sums[j] += (float) Math.sqrt(squares[j]);
    }
  }

  private static void addSquaredDifferences(
      float[] values, float own, float[] sums, int from, int to) {
    for (int j = from; j < to; j++) {
      float difference = values[j] - own;
      sums[j] += difference * difference;
    }
  }
}
