package io.ictus.training.network;

import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;

/**
 * The spatio-temporal channel attention residual network of Wang et al. (2023): one SE-ResNet for
 * every second's spectra, then two LSTM layers across the seconds.
 *
 * @param width filters in the first stage; 64 in the paper
 * @param reduction the squeeze-and-excitation ratio, which the paper does not give
 * @param hidden the LSTM's size, which the paper does not give
 */
record Stcarn(int width, int reduction, int hidden) implements Design {
  private static final int SECONDS = 3;

  @Override
  public FrameSpec frame() {
    return new MasSpec(SECONDS);
  }

  @Override
  public Outputs apply(Tensor images, int classes) {
    // Folding the seconds into the batch is what shares the weights between them.
    Tensor x = images.reshape(1, images.size(2), images.size(3));
    x = x.conv(width, 3, 1).relu();
    x = stage(x, width, 1); // 23 x 25
    x = stage(x, 2 * width, 2); // 12 x 13
    x = stage(x, 4 * width, 2); // 6 x 7
    x = stage(x, 8 * width, 2); // 3 x 4
    x = x.globalAverage().reshape(SECONDS, 8 * width);
    x = x.lstm(hidden).lstm(hidden);
    return new Outputs(x.reshape(SECONDS * hidden).dense(classes), null);
  }

  private Tensor stage(Tensor x, int filters, int stride) {
    return Residual.stage(x, filters, stride, this::squeezeAndExcite);
  }

  private Tensor squeezeAndExcite(Tensor x) {
    int filters = x.size(1);
    Tensor gates = x.globalAverage().dense(filters / reduction).relu().dense(filters).sigmoid();
    return x.mul(gates.reshape(filters, 1, 1));
  }
}
