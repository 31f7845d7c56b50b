package io.ictus.training.fit;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDScope;
import java.util.List;
import java.util.stream.Stream;

/** Adam with decoupled weight decay. DJL's own keeps its moments private, so it cannot resume. */
final class AdamW {
  private static final float BETA1 = 0.9f;
  private static final float BETA2 = 0.99f;
  private static final float EPSILON = 1e-8f;
  private static final double MAX_GRADIENT_NORM = 2;

  private final double weightDecay;
  private final List<NDArray> weights;
  private final List<NDArray> means;
  private final List<NDArray> variances;

  AdamW(List<NDArray> parameters, double weightDecay) {
    this.weightDecay = weightDecay;
    weights = parameters.stream().filter(NDArray::hasGradient).toList();
    means = weights.stream().map(NDArray::zerosLike).toList();
    variances = weights.stream().map(NDArray::zerosLike).toList();
  }

  /** The moment estimates, which a checkpoint must hold in addition to the network's parameters. */
  List<NDArray> state() {
    return Stream.concat(means.stream(), variances.stream()).toList();
  }

  /** Applies the gradients and zeroes them. Steps count from 1. */
  void update(int step, double learningRate) {
    try (NDScope scope = new NDScope()) {
      List<NDArray> gradients = weights.stream().map(NDArray::getGradient).toList();
      double norm =
          Math.sqrt(gradients.stream().mapToDouble(g -> g.square().sum().getFloat()).sum());
      if (!Double.isFinite(norm)) {
        throw new IllegalStateException(
            "the gradient at step "
                + step
                + " is not finite; on a CPU with AVX-512, set ONEDNN_MAX_CPU_ISA=AVX2 as ./ictus does");
      }
      float clip = (float) Math.min(1, MAX_GRADIENT_NORM / norm);
      float rate =
          (float)
              (learningRate * Math.sqrt(1 - Math.pow(BETA2, step)) / (1 - Math.pow(BETA1, step)));
      for (int i = 0; i < weights.size(); i++) {
        NDArray gradient = gradients.get(i);
        means.get(i).muli(BETA1).addi(gradient.mul(clip * (1 - BETA1)));
        variances.get(i).muli(BETA2).addi(gradient.square().muli(clip * clip * (1 - BETA2)));
        // Biases and normalisation, which have one axis, do not decay.
        if (gradient.getShape().dimension() > 1) {
          weights.get(i).muli((float) (1 - learningRate * weightDecay));
        }
        weights.get(i).subi(means.get(i).mul(rate).divi(variances.get(i).sqrt().addi(EPSILON)));
        gradient.muli(0);
      }
    }
  }
}
