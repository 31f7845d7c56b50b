package io.ictus.signal.frame;

import io.ictus.signal.montage.Montage;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Scrolls the image a column to the left each second, and measures the new one. */
final class RhythmBuilder implements FrameBuilder {
  private final int seconds;
  private final int[] rows;
  private final int[] derivations;
  private final RhythmMeasures measures;
  private final byte[] image;

  RhythmBuilder(RhythmSpec spec, Montage montage) {
    seconds = spec.seconds();
    int[] derivationOfRow = Montage.DOUBLE_BANANA.stream().mapToInt(montage::indexOf).toArray();
    rows =
        IntStream.range(0, derivationOfRow.length)
            .filter(row -> derivationOfRow[row] >= 0)
            .toArray();
    derivations = Arrays.stream(rows).map(row -> derivationOfRow[row]).toArray();
    measures = new RhythmMeasures(rows.length);
    image = new byte[spec.packedSize()];
  }

  @Override
  public void add(Epoch epoch) {
    if (rows.length == 0) {
      return;
    }
    double[][] fresh =
        measures.next(
            Arrays.stream(derivations)
                .mapToObj(d -> epoch.microvolts()[d])
                .toArray(float[][]::new));
    for (int r = 0; r < rows.length; r++) {
      for (int m = 0; m < RhythmMeasures.COUNT; m++) {
        int start = (m * Montage.DOUBLE_BANANA.size() + rows[r]) * seconds;
        System.arraycopy(image, start + 1, image, start, seconds - 1);
        image[start + seconds - 1] =
            (byte) Math.max(-127, Math.min(127, Math.round(RhythmSpec.STEPS * fresh[r][m])));
      }
    }
  }

  @Override
  public byte[] image() {
    return image.clone();
  }
}
