package io.ictus.training.network;

import io.ictus.signal.frame.FrameSpec;
import org.jspecify.annotations.Nullable;

/** A network's structure, apart from its weights. */
interface Design {
  /**
   * What a network computes.
   *
   * @param logits indexed by batch and class
   * @param derivations each derivation's attention weight, indexed by batch and derivation; null if
   *     the network has none
   */
  record Outputs(Tensor logits, @Nullable Tensor derivations) {}

  /** The default frame that the network takes. */
  FrameSpec frame();

  /** The peak learning rate for AdamW. */
  default double learningRate() {
    return 3e-3;
  }

  /** The weight decay for AdamW, which is multiplied by the learning rate. */
  default double weightDecay() {
    return 0.05;
  }

  /** Computes the network. It must use the same layers in the same order on every call. */
  Outputs apply(Tensor images, int classes);
}
