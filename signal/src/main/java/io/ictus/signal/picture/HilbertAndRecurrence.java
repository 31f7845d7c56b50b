package io.ictus.signal.picture;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.mode.Emd;
import io.ictus.signal.mode.Hilbert;
import io.ictus.signal.phase.Embedding;
import io.ictus.signal.phase.Recurrences;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The two images of HG-SANet (Sun et al. 2024), both of the standardised window.
 *
 * <ol>
 *   <li>The Hilbert spectrum of its masked modes. Columns are time. Rows run from the Nyquist rate
 *       down to 0 on a square-root scale, which gives slow rhythms more rows.
 *   <li>The grayscale recurrence plot: distances in phase space, divided by the largest of them.
 * </ol>
 */
@API(status = INTERNAL)
public record HilbertAndRecurrence(int samples, int side) implements Picture {
  private static final int MODES = 6;

  /**
   * The packed scale is linear below about this amplitude, in standard deviations, and logarithmic
   * above it.
   */
  private static final double LINEAR_AMPLITUDE = 0.02;

  private static final int STEPS = 48;
  private static final float UNIT = 128;

  public HilbertAndRecurrence {
    Pixels.checkSamples(samples);
    Pixels.checkSide(side);
    if (side > samples) {
      throw new InvalidInputException(
          "a Hilbert spectrum of " + samples + " samples cannot fill " + side + " columns");
    }
  }

  @Override
  public String id() {
    return "hilbert-" + samples + "-" + side;
  }

  @Override
  public List<Integer> shape() {
    return List.of(2, side, side);
  }

  @Override
  public int packedSize() {
    return side * side + side * (side + 1) / 2;
  }

  @Override
  public byte[] draw(float[] microvolts) {
    ByteBuffer packed = ByteBuffer.allocate(packedSize());
    for (double amplitude : spectrum(standardised(microvolts))) {
      packed.put(
          amplitude == 0 ? 0 : Pixels.pack(STEPS * Pixels.asinh(amplitude / LINEAR_AMPLITUDE)));
    }
    float[] distances = Recurrences.distances(microvolts, Embedding.estimate(microvolts), side);
    float largest = Float.MIN_NORMAL;
    for (float distance : distances) {
      largest = Math.max(largest, distance);
    }
    for (float distance : distances) {
      packed.put(Pixels.pack(255 * distance / largest));
    }
    return packed.array();
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    int plane = side * side;
    Pixels.unpack(packed, plane, UNIT, values, offset);
    Pixels.unpackTriangle(
        packed.duplicate().position(packed.position() + plane), side, UNIT, values, offset + plane);
  }

  /** Equation 6, as the mean over each column's samples. */
  private double[] spectrum(double[] signal) {
    double[] spectrum = new double[side * side];
    Hilbert hilbert = new Hilbert(samples);
    List<double[]> parts = new Emd(samples).masked(signal, MODES);
    for (double[] mode : parts.subList(0, parts.size() - 1)) {
      Hilbert.Analytic analytic = hilbert.of(mode);
      for (int i = 0; i < samples; i++) {
        int height = Math.min(side - 1, (int) (side * Math.sqrt(2 * analytic.frequency(i))));
        spectrum[(side - 1 - height) * side + i * side / samples] +=
            analytic.amplitude(i) * side / samples;
      }
    }
    return spectrum;
  }

  /** Equation 1. */
  private static double[] standardised(float[] samples) {
    double[] centred = Pixels.centred(samples);
    double deviation = Math.sqrt(Arrays.stream(centred).map(v -> v * v).average().orElseThrow());
    return Arrays.stream(centred).map(v -> deviation == 0 ? 0 : v / deviation).toArray();
  }
}
