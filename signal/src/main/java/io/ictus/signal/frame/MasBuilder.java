package io.ictus.signal.frame;

import io.ictus.signal.montage.Montage;

/** Keeps the packed spectra of the latest seconds, so that each is computed once. */
final class MasBuilder implements FrameBuilder {
  private final MeanAmplitudeSpectrum spectrum;
  private final int[] derivationOfRow;
  private final int[] firstRowLike =
      MasSpec.ROWS.stream().mapToInt(MasSpec.ROWS::indexOf).toArray();
  private final byte[] image;

  MasBuilder(MasSpec spec, Montage montage, double sourceRateHz) {
    spectrum = new MeanAmplitudeSpectrum(sourceRateHz);
    derivationOfRow = MasSpec.ROWS.stream().mapToInt(montage::indexOf).toArray();
    image = new byte[spec.packedSize()];
  }

  @Override
  public void add(Epoch epoch) {
    int plane = derivationOfRow.length * MasSpec.BANDS;
    int newest = image.length - plane;
    System.arraycopy(image, plane, image, 0, newest);
    for (int row = 0; row < derivationOfRow.length; row++) {
      int same = firstRowLike[row];
      if (same < row) {
        System.arraycopy(
            image,
            newest + same * MasSpec.BANDS,
            image,
            newest + row * MasSpec.BANDS,
            MasSpec.BANDS);
      } else if (derivationOfRow[row] >= 0) {
        double[] means = spectrum.of(epoch.microvolts()[derivationOfRow[row]]);
        for (int band = 0; band < means.length; band++) {
          image[newest + row * MasSpec.BANDS + band] = LogScale.pack(means[band]);
        }
      }
    }
  }

  @Override
  public byte[] image() {
    return image.clone();
  }
}
