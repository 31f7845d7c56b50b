package io.ictus.training.network;

import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.montage.Montage;

/**
 * Ictus's own network. One encoder reads each derivation's last 16 seconds, and attention pools
 * across derivations. No weight depends on a derivation's position. The network can therefore
 * recognise a seizure at a site that was not in the training data, and runs on any part of the
 * montage. It also outputs each derivation's attention weight.
 *
 * @param frame rhythm measures or mean amplitude spectra
 */
record DerivationNet(FrameSpec frame) implements Design {
  static final int SECONDS = 16;

  private static final int WIDTH = 32;
  private static final int FEATURES = 48;
  private static final int ROWS = Montage.DOUBLE_BANANA.size();
  private static final int MASKED_LOGIT = -1000;

  @Override
  public Outputs apply(Tensor input, int classes) {
    // The axes are batch, measure, derivation and second.
    Tensor images = frame instanceof MasSpec ? input.head(2, ROWS).transpose(0, 3, 2, 1) : input;

    // The first measure is at least 1/128 wherever there is signal. A softmax of this mask gives
    // equal weights to the derivations that have signal, and zero to the others.
    Tensor present = images.head(1, 1).sum(3).scale(128).atMost(1);
    Tensor mask = present.shift(-1).scale(-MASKED_LOGIT).reshape(1, ROWS);
    Tensor equalShares = mask.softmax();

    // Convolve each derivation over time, then combine it with the mean of all derivations.
    Tensor x = images.convInTime(WIDTH, 1).norm().relu();
    x = x.convInTime(WIDTH, 3).norm().relu();
    Tensor mean = x.mul(equalShares.reshape(1, ROWS, 1)).sum(2);
    x = x.convInTime(WIDTH, 3).add(mean.convInTime(WIDTH, 3)).norm().relu().add(x);

    // Reduce each derivation's whole window to one feature vector.
    x = x.transpose(0, 2, 1, 3).reshape(WIDTH * SECONDS).dropout(0.1).dense(FEATURES).norm().relu();
    Tensor shares = x.dense(1).reshape(1, ROWS).add(mask).softmax();
    x = x.reshape(ROWS, FEATURES).transpose(0, 2, 1);

    // Pool the derivations twice: by attention for focal activity, and equally for generalised.
    Tensor focal = x.mul(shares).sum(2).reshape(FEATURES);
    Tensor general = x.mul(equalShares).sum(2).reshape(FEATURES);
    x = focal.dense(FEATURES).add(general.dense(FEATURES)).relu().dropout(0.1);
    return new Outputs(x.dense(classes), shares.reshape(ROWS));
  }
}
