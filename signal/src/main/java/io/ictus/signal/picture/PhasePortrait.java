package io.ictus.signal.picture;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apiguardian.api.API;

/**
 * The reconstructed phase space of Ilakiyaselvan et al. (2020): the signal against itself six
 * samples later. The paper does not say how it is plotted, and AlexNet takes three colours:
 *
 * <ol>
 *   <li>the trajectory, on axes that are fitted to its range;
 *   <li>on the same axes, how long the signal stays in each pixel;
 *   <li>the trajectory on fixed axes, which preserves the amplitude.
 * </ol>
 */
@API(status = INTERNAL)
public record PhasePortrait(int samples, int side) implements Picture {
  private static final int DELAY = 6;
  private static final int PLANES = 3;
  private static final double LINEAR_MICROVOLTS = 40;
  private static final double EDGE = Pixels.asinh(2500 / LINEAR_MICROVOLTS);

  /**
   * The packed value of a pixel that the trajectory crosses once. It grows with the square root of
   * the ink in the pixel.
   */
  private static final int STROKE = 64;

  public PhasePortrait {
    Pixels.checkSamples(samples);
    Pixels.checkSide(side);
  }

  @Override
  public String id() {
    return "portrait-" + samples + "-" + side;
  }

  @Override
  public List<Integer> shape() {
    return List.of(PLANES, side, side);
  }

  @Override
  public int packedSize() {
    return PLANES * side * side;
  }

  @Override
  public byte[] draw(float[] microvolts) {
    double[] centred = Pixels.centred(microvolts);
    DoubleSummaryStatistics range = Arrays.stream(centred).summaryStatistics();
    double span = Math.max(Double.MIN_NORMAL, range.getMax() - range.getMin());
    double[] fitted = Arrays.stream(centred).map(v -> (v - range.getMin()) / span).toArray();
    double[] fixed =
        Arrays.stream(centred)
            .map(
                v -> Math.max(0, Math.min(1, 0.5 + Pixels.asinh(v / LINEAR_MICROVOLTS) / EDGE / 2)))
            .toArray();
    float[] ink = new float[packedSize()];
    trace(fitted, length -> length, ink, 0);
    trace(fitted, length -> side / 16.0, ink, side * side);
    trace(fixed, length -> length, ink, 2 * side * side);
    byte[] packed = new byte[ink.length];
    for (int i = 0; i < ink.length; i++) {
      packed[i] = Pixels.pack(STROKE * Math.sqrt(ink[i]));
    }
    return packed;
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    Pixels.unpack(packed, packedSize(), 2 * STROKE, values, offset);
  }

  /**
   * Draws the trajectory into one plane. {@code places} are the samples scaled from 0 to 1, and
   * {@code inkOfStep} gives the ink for a step from its length in pixels.
   */
  private void trace(double[] places, DoubleUnaryOperator inkOfStep, float[] ink, int plane) {
    double scale = side - 1;
    for (int i = 0; i + DELAY + 1 < places.length; i++) {
      double x = places[i] * scale;
      double y = (1 - places[i + DELAY]) * scale;
      double across = places[i + 1] * scale - x;
      double down = (1 - places[i + DELAY + 1]) * scale - y;
      double length = Math.sqrt(across * across + down * down);
      int dots = 1 + (int) length;
      double amount = inkOfStep.applyAsDouble(length) / dots;
      for (int dot = 0; dot < dots; dot++) {
        double share = (dot + 0.5) / dots;
        drawDot(x + share * across, y + share * down, amount, ink, plane);
      }
    }
  }

  /** Shares a dot among the four pixels around it. */
  private void drawDot(double x, double y, double amount, float[] ink, int plane) {
    int column = Math.min(side - 2, (int) x);
    int row = Math.min(side - 2, (int) y);
    float right = (float) (x - column);
    float below = (float) (amount * (y - row));
    float above = (float) amount - below;
    int at = plane + row * side + column;
    ink[at] += above * (1 - right);
    ink[at + 1] += above * right;
    ink[at + side] += below * (1 - right);
    ink[at + side + 1] += below * right;
  }
}
