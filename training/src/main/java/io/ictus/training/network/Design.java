package io.ictus.training.network;

import io.ictus.signal.frame.FrameSpec;
import org.jspecify.annotations.Nullable;

/** A network's structure, apart from its weights. */
interface Design {
  /**
   * What a network computes.
   *
   * @param logits batch by class
   * @param derivations batch by the double banana: each derivation's share, if the network can tell
   */
  record Outputs(Tensor logits, @Nullable Tensor derivations) {}

  /** The images that it takes unless it is given others. */
  FrameSpec frame();

  /** AdamW's peak. */
  default double learningRate() {
    return 3e-3;
  }

  /** AdamW's, for each unit of the learning rate. */
  default double weightDecay() {
    return 0.05;
  }

  /** Must ask for the same layers in the same order on every call. */
  Outputs apply(Tensor images, int classes);
}
