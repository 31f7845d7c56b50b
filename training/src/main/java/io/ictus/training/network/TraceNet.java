package io.ictus.training.network;

import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.TraceSpec;

/**
 * Reads each derivation's waveform with one shared encoder, then pools across derivations. It sees
 * what one-second spectra lose: the shape of discharges and how regularly they repeat.
 */
record TraceNet() implements Design {
  @Override
  public FrameSpec frame() {
    return new TraceSpec(12);
  }

  @Override
  public Outputs apply(Tensor images, int classes) {
    Tensor x = images.convInTime(16, 9, 4).norm().relu(); // 16 steps a second
    x = x.convInTime(32, 5, 2).norm().relu(); // 8
    x = x.convInTime(32, 5, 2).norm().relu(); // 4
    x = x.convInTime(32, 5, 2).norm().relu(); // 2
    x = x.convInTime(32, 5, 2).norm().relu(); // 1
    return DerivationPool.apply(x, images, classes);
  }
}
