package io.ictus.training.network;

/**
 * Decides from features that were computed for each derivation alike. Nothing here knows where a
 * derivation lies, so a seizure is recognised at a site that training never showed, and on any
 * subset of the montage.
 */
final class DerivationPool {
  private static final int FEATURES = 48;
  private static final int MASKED_LOGIT = -1000;

  private DerivationPool() {}

  /**
   * Both tensors are batch by feature by derivation by time.
   *
   * @param features at one step a second
   * @param input what they came from; a derivation that is all zero there is left out
   */
  static Design.Outputs apply(Tensor features, Tensor input, int classes) {
    int rows = features.size(2);
    int depth = features.size(1);
    Tensor present = input.mul(input).sum(3).sum(1).scale(1e6).atMost(1);

    // Each derivation is compared with the others, second by second, and then with its own past.
    Tensor others = features.mul(mask(present).softmax().reshape(1, rows, 1)).sum(2);
    Tensor x =
        features
            .convInTime(depth, 3, 1)
            .add(others.convInTime(depth, 3, 1))
            .norm()
            .relu()
            .add(features);
    x =
        x.transpose(0, 2, 1, 3)
            .reshape(depth * features.size(3))
            .dropout(0.1)
            .dense(FEATURES)
            .norm()
            .relu();
    x = x.reshape(rows, FEATURES).transpose(0, 2, 1).reshape(FEATURES, rows, 1);

    Tensor shares =
        x.conv(1, 1, 1).add(mask(present).reshape(1, rows, 1)).reshape(1, rows).softmax();
    Tensor focal = x.reshape(FEATURES, rows).mul(shares).sum(2).reshape(FEATURES);
    Tensor general =
        x.reshape(FEATURES, rows).mul(mask(present).softmax()).sum(2).reshape(FEATURES);
    Tensor hidden = focal.dense(FEATURES).add(general.dense(FEATURES)).relu().dropout(0.1);
    return new Design.Outputs(hidden.dense(classes), shares.reshape(rows));
  }

  /** Logits that a softmax turns into equal shares for the derivations that are present. */
  private static Tensor mask(Tensor present) {
    return present.scale(-MASKED_LOGIT).shift(MASKED_LOGIT).reshape(1, present.size(2));
  }
}
