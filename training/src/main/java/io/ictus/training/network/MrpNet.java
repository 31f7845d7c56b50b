package io.ictus.training.network;

import io.ictus.signal.frame.FrameSpec;
import java.util.function.UnaryOperator;

/**
 * MRP-Net of Huang et al. (2023), Table 1: ResNet18 with additive attention after its stem.
 *
 * @param width filters in the first stage; 64 in the paper
 * @param frame a plot of one channel or of all; 640 pixels a side in the paper
 */
record MrpNet(int width, FrameSpec frame) implements Design {
  @Override
  public Outputs apply(Tensor images, int classes) {
    Tensor x = images.conv(width, 7, 2).norm().relu(); // side / 2
    x = x.maxPool(Kernel.square(3).stride(2)); // side / 4
    x = additiveAttention(x);
    x = Residual.stage(x, width, 1, UnaryOperator.identity()); // side / 4
    x = Residual.stage(x, 2 * width, 2, UnaryOperator.identity()); // side / 8
    x = Residual.stage(x, 4 * width, 2, UnaryOperator.identity()); // side / 16
    x = Residual.stage(x, 8 * width, 2, UnaryOperator.identity()); // side / 32
    return new Outputs(x.globalAverage().dense(classes), null);
  }

  /** Equations 19 to 24. */
  private Tensor additiveAttention(Tensor x) {
    Tensor queries = x.conv(width / 2, 1, 1);
    Tensor keys = x.conv(width / 2, 1, 1);
    Tensor values = x.conv(width / 2, 1, 1);
    Tensor globalKey = summarise(keys.mul(summarise(queries)));
    return x.add(values.mul(globalKey).conv(width, 1, 1));
  }

  /**
   * The sum of all positions' vectors, weighted by a softmax of their products with a learnt one.
   */
  private static Tensor summarise(Tensor x) {
    int depth = x.size(1);
    int positions = x.size(2) * x.size(3);
    Tensor weights = x.conv(1, 1, 1).scale(1 / Math.sqrt(depth)).reshape(1, positions).softmax();
    return x.reshape(depth, positions).mul(weights).sum(2).reshape(depth, 1, 1);
  }
}
