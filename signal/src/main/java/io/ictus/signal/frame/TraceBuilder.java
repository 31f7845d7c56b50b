package io.ictus.signal.frame;

import io.ictus.signal.filter.Resampler;
import io.ictus.signal.montage.Montage;

/** Scrolls each derivation's row to the left, a second at a time. */
final class TraceBuilder implements FrameBuilder {
  private final Resampler decimator;
  private final int[] derivationOfRow;
  private final byte[] image;

  TraceBuilder(TraceSpec spec, Montage montage) {
    decimator = new Resampler(Epoch.RATE_HZ, TraceSpec.RATE_HZ, montage.derivations().size(), 0);
    derivationOfRow = Montage.DOUBLE_BANANA.stream().mapToInt(montage::indexOf).toArray();
    image = new byte[spec.packedSize()];
  }

  @Override
  public void add(Epoch epoch) {
    float[][] fresh = decimator.process(epoch.microvolts());
    int width = image.length / derivationOfRow.length;
    int kept = width - TraceSpec.RATE_HZ;
    for (int row = 0; row < derivationOfRow.length; row++) {
      if (derivationOfRow[row] >= 0) {
        int start = row * width;
        System.arraycopy(image, start + TraceSpec.RATE_HZ, image, start, kept);
        for (int i = 0; i < TraceSpec.RATE_HZ; i++) {
          image[start + kept + i] = TraceSpec.pack(fresh[derivationOfRow[row]][i]);
        }
      }
    }
  }

  @Override
  public byte[] image() {
    return image.clone();
  }
}
