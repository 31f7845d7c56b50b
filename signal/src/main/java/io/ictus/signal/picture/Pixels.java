package io.ictus.signal.picture;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Size limits, scaling and byte packing for the pictures. */
@API(status = INTERNAL)
public final class Pixels {
  private static final int MIN_SAMPLES = 64;
  private static final int MAX_SAMPLES = 4096;
  private static final int MIN_SIDE = 8;
  private static final int MAX_SIDE = 1024;

  private Pixels() {}

  /**
   * Writes a symmetric square from its packed lower triangle, dividing each unsigned byte by {@code
   * unit}.
   */
  public static void unpackTriangle(
      ByteBuffer packed, int side, float unit, float[] values, int offset) {
    int next = packed.position();
    for (int row = 0; row < side; row++) {
      for (int column = 0; column <= row; column++) {
        float value = Byte.toUnsignedInt(packed.get(next++)) / unit;
        values[offset + row * side + column] = value;
        values[offset + column * side + row] = value;
      }
    }
  }

  /** Writes {@code count} unsigned bytes, each divided by {@code unit}. */
  public static void unpack(ByteBuffer packed, int count, float unit, float[] values, int offset) {
    for (int i = 0; i < count; i++) {
      values[offset + i] = Byte.toUnsignedInt(packed.get(packed.position() + i)) / unit;
    }
  }

  static byte pack(double value) {
    return (byte) Math.min(255, (int) (value + 0.5));
  }

  /** Linear near zero and logarithmic beyond, so that 5 and 2,000 microvolts both show. */
  static double asinh(double x) {
    return Math.copySign(Math.log(Math.abs(x) + Math.sqrt(x * x + 1)), x);
  }

  static double[] centred(float[] samples) {
    double[] values = IntStream.range(0, samples.length).mapToDouble(i -> samples[i]).toArray();
    double mean = Arrays.stream(values).average().orElseThrow();
    Arrays.setAll(values, i -> values[i] - mean);
    return values;
  }

  static void checkSamples(int samples) {
    if (samples < MIN_SAMPLES || samples > MAX_SAMPLES) {
      throw new InvalidInputException(
          "a channel's window has %s to %s samples, not %s"
              .formatted(MIN_SAMPLES, MAX_SAMPLES, samples));
    }
  }

  static void checkSide(int side) {
    if (side < MIN_SIDE || side > MAX_SIDE) {
      throw new InvalidInputException(
          "a channel's picture has %s to %s pixels a side, not %s"
              .formatted(MIN_SIDE, MAX_SIDE, side));
    }
  }
}
