package io.ictus.training.network;

/**
 * Scaled dot-product attention (Vaswani et al. 2017) on tensors whose axes are batch, token and
 * feature.
 */
final class Attention {
  private Attention() {}

  /** Each head attends with its share of the features, and a linear layer joins them. */
  static Tensor heads(Tensor queries, Tensor keys, Tensor values, int heads) {
    int tokens = queries.size(1);
    int features = queries.size(2);
    int depth = features / heads;
    Tensor weights =
        queries
            .reshape(tokens, heads, depth)
            .transpose(0, 2, 1, 3)
            .matMul(keys.reshape(tokens, heads, depth).transpose(0, 2, 3, 1))
            .scale(1 / Math.sqrt(depth))
            .softmax();
    return weights
        .matMul(values.reshape(tokens, heads, depth).transpose(0, 2, 1, 3))
        .transpose(0, 2, 1, 3)
        .reshape(tokens, features)
        .denseEach(features);
  }
}
