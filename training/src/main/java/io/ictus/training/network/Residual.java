package io.ictus.training.network;

import java.util.function.UnaryOperator;

/** ResNet18's stage of two basic blocks (He et al. 2016). */
final class Residual {
  private Residual() {}

  /**
   * Applies two blocks. {@code attention} weights each block's residual before it is added to the
   * shortcut.
   */
  static Tensor stage(Tensor x, int filters, int stride, UnaryOperator<Tensor> attention) {
    return block(block(x, filters, stride, attention), filters, 1, attention);
  }

  static Tensor block(Tensor x, int filters, int stride, UnaryOperator<Tensor> attention) {
    Tensor residual = x.conv(filters, 3, stride).norm().relu().conv(filters, 3, 1).norm();
    Tensor shortcut = stride == 1 ? x : x.conv(filters, 1, stride).norm();
    return attention.apply(residual).add(shortcut).relu();
  }
}
