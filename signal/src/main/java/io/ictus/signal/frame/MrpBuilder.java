package io.ictus.signal.frame;

import io.ictus.signal.filter.Resampler;
import io.ictus.signal.kernel.Kernels;
import java.util.Arrays;

/** Shifts the plot along its diagonal each second and computes only the new rows. */
final class MrpBuilder implements FrameBuilder {
  /** Below this mean distance the signal is flat, and scaling it up would show rounding error. */
  private static final double FLAT_MICROVOLTS = 0.05;

  private final MrpSpec spec;
  private final int pixelsPerSecond;
  private final int samplesPerPixel;
  private final Resampler decimator;
  private final float[][] window;

  /** The lower triangle: each pixel's sum of distances. */
  private final float[][] plot;

  private final float[] distances;
  private int firstPixel;

  MrpBuilder(MrpSpec spec, int derivations) {
    this.spec = spec;
    pixelsPerSecond = spec.side() / spec.seconds();
    samplesPerPixel = MrpSpec.RATE_HZ / pixelsPerSecond;
    decimator = new Resampler(Epoch.RATE_HZ, MrpSpec.RATE_HZ, derivations, 0);
    int length = spec.seconds() * MrpSpec.RATE_HZ;
    window = new float[derivations][length + Kernels.SLACK];
    distances = new float[length + Kernels.SLACK];
    plot = new float[spec.side()][];
    Arrays.setAll(plot, row -> new float[row + 1]);
    firstPixel = spec.side();
  }

  @Override
  public void add(Epoch epoch) {
    float[][] fresh = decimator.process(epoch.microvolts());
    int kept = (spec.seconds() - 1) * MrpSpec.RATE_HZ;
    for (int d = 0; d < window.length; d++) {
      System.arraycopy(window[d], MrpSpec.RATE_HZ, window[d], 0, kept);
      System.arraycopy(fresh[d], 0, window[d], kept, MrpSpec.RATE_HZ);
    }
    firstPixel = Math.max(0, firstPixel - pixelsPerSecond);
    for (int row = 0; row < plot.length; row++) {
      if (row + pixelsPerSecond < plot.length) {
        System.arraycopy(plot[row + pixelsPerSecond], pixelsPerSecond, plot[row], 0, row + 1);
      } else {
        computeRow(row);
      }
    }
  }

  @Override
  public byte[] image() {
    byte[] packed = new byte[spec.packedSize()];
    double mean = meanPixel();
    if (mean > FLAT_MICROVOLTS * samplesPerPixel * samplesPerPixel) {
      float scale = (float) (MrpSpec.PACKED_MEAN / mean);
      for (int row = firstPixel; row < plot.length; row++) {
        int start = row * (row + 1) / 2;
        for (int column = firstPixel; column <= row; column++) {
          packed[start + column] = (byte) Math.min(255, (int) (plot[row][column] * scale + 0.5f));
        }
      }
    }
    return packed;
  }

  private void computeRow(int row) {
    int from = firstPixel * samplesPerPixel;
    int to = (row + 1) * samplesPerPixel;
    Arrays.fill(distances, from, to, 0);
    for (int i = to - samplesPerPixel; i < to; i++) {
      Kernels.BEST.addDistances(window, i, from, to, distances);
    }
    for (int column = firstPixel; column <= row; column++) {
      float sum = 0;
      for (int j = column * samplesPerPixel; j < (column + 1) * samplesPerPixel; j++) {
        sum += distances[j];
      }
      plot[row][column] = sum;
    }
  }

  /**
   * The mean over the part of the full square that has signal. Only one triangle is stored, so
   * pixels off the diagonal count twice.
   */
  private double meanPixel() {
    double sum = 0;
    for (int row = firstPixel; row < plot.length; row++) {
      for (int column = firstPixel; column < row; column++) {
        sum += 2.0 * plot[row][column];
      }
      sum += plot[row][row];
    }
    return sum / Math.pow(plot.length - firstPixel, 2);
  }
}
