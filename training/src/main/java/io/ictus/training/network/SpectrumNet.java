package io.ictus.training.network;

import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.montage.Montage;

/**
 * Reads each derivation's run of spectra with one shared encoder, then pools across derivations.
 */
record SpectrumNet() implements Design {
  @Override
  public FrameSpec frame() {
    return new MasSpec(16);
  }

  @Override
  public Outputs apply(Tensor images, int classes) {
    // Bands become the features: batch, band, derivation, second.
    Tensor spectra = images.head(2, Montage.DOUBLE_BANANA.size()).transpose(0, 3, 2, 1);
    Tensor x = spectra.convInTime(32, 1, 1).norm().relu();
    x = x.convInTime(32, 3, 1).norm().relu();
    return DerivationPool.apply(x, spectra, classes);
  }
}
