package io.ictus.signal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.NullMarked;

/**
 * The kernels on Java's Vector API. Each loop works on two vectors at a time, so that the addition
 * for one need not wait for the other's. Fused multiply-add is avoided because it would round
 * differently from {@link ScalarKernels}.
 */
@NullMarked
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Float> SPECIES =
      2 * FloatVector.SPECIES_PREFERRED.length() <= SLACK
          ? FloatVector.SPECIES_PREFERRED
          : FloatVector.SPECIES_512;
  private static final int LANES = SPECIES.length();

  @Override
  public void weightedSum(
      float[] weights, float[] rows, int from, int stride, int lanes, float[] out, int at) {
    for (int lane = 0; lane < lanes; lane += 2 * LANES) {
      FloatVector low = FloatVector.zero(SPECIES);
      FloatVector high = FloatVector.zero(SPECIES);
      int next = from + lane;
      for (float weight : weights) {
        low = low.add(FloatVector.fromArray(SPECIES, rows, next).mul(weight));
        high = high.add(FloatVector.fromArray(SPECIES, rows, next + LANES).mul(weight));
        next += stride;
      }
      low.intoArray(out, at + lane);
      high.intoArray(out, at + lane + LANES);
    }
  }

  @Override
  public void addDistances(float[][] axes, int point, int from, int to, float[] sums) {
    for (int j = from; j < to; j += 2 * LANES) {
      FloatVector low = FloatVector.zero(SPECIES);
      FloatVector high = FloatVector.zero(SPECIES);
      for (float[] axis : axes) {
        float own = axis[point];
        FloatVector lowStep = FloatVector.fromArray(SPECIES, axis, j).sub(own);
        FloatVector highStep = FloatVector.fromArray(SPECIES, axis, j + LANES).sub(own);
        low = low.add(lowStep.mul(lowStep));
        high = high.add(highStep.mul(highStep));
      }
      FloatVector.fromArray(SPECIES, sums, j).add(low.sqrt()).intoArray(sums, j);
      FloatVector.fromArray(SPECIES, sums, j + LANES).add(high.sqrt()).intoArray(sums, j + LANES);
    }
  }
}
