package io.ictus.signal.trend;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The measures of {@link #SECONDS} seconds of a session, one byte each. It is immutable.
 *
 * <p>The bytes are the version, the flags and the asymmetry. Then, for the left and for the right,
 * come the lower and upper margins, the suppression ratio, the powers and the rhythmicities.
 */
@API(status = INTERNAL)
public final class Step {
  /** Steps end at the multiples of this, counted from the start of the session. */
  public static final int SECONDS = 4;

  static final int BINS = 40;
  static final double BIN_HZ = 0.5;

  /** The centres of the bins of the spectrogram and of rhythmicity. */
  public static final List<Double> FREQUENCIES_HZ =
      IntStream.rangeClosed(1, BINS).mapToObj(bin -> bin * BIN_HZ).toList();

  private static final int HEAD = 3;
  private static final int LOWER = 0;
  private static final int UPPER = 1;
  private static final int SUPPRESSION = 2;
  private static final int POWERS = 3;
  private static final int RHYTHMICITIES = POWERS + BINS;
  private static final int SIDE_BYTES = RHYTHMICITIES + BINS;

  /** The length of {@link #packed}. */
  public static final int BYTES = HEAD + 2 * SIDE_BYTES;

  private static final byte VERSION = 1;
  private static final int HAS_ASYMMETRY = 4;
  private static final int WITHOUT_SIDES = 8;

  private static final float[] MICROVOLTS = table(code -> Math.pow(2, code / 20.0 - 2));
  private static final float[] DENSITIES = table(code -> Math.pow(10, (code / 2.0 - 40) / 10));

  private final long endSecond;
  private final byte[] bytes;

  private Step(long endSecond, byte[] bytes) {
    this.endSecond = endSecond;
    this.bytes = bytes;
  }

  /** Reads what {@link #packed} gave. Empty if it is of another version or length. */
  public static Optional<Step> unpack(long endSecond, ByteBuffer packed) {
    if (packed.remaining() != BYTES || packed.get(packed.position()) != VERSION) {
      return Optional.empty();
    }
    byte[] bytes = new byte[BYTES];
    packed.get(packed.position(), bytes);
    return Optional.of(new Step(endSecond, bytes));
  }

  /** Packs the measures. The asymmetry is NaN if there is none. */
  static Step of(
      long endSecond,
      boolean sided,
      Optional<SideMeasures> left,
      Optional<SideMeasures> right,
      double asymmetry) {
    byte[] bytes = new byte[BYTES];
    bytes[0] = VERSION;
    bytes[1] = (byte) ((sided ? 0 : WITHOUT_SIDES) | (Double.isNaN(asymmetry) ? 0 : HAS_ASYMMETRY));
    bytes[2] = (byte) Math.round(127 * asymmetry);
    left.ifPresent(measures -> pack(measures, Hemisphere.LEFT, bytes));
    right.ifPresent(measures -> pack(measures, Hemisphere.RIGHT, bytes));
    return new Step(endSecond, bytes);
  }

  private static void pack(SideMeasures measures, Hemisphere side, byte[] bytes) {
    int at = start(side);
    bytes[1] |= (byte) (1 << side.index());
    bytes[at + LOWER] = code(20 * (Math.log(measures.lower) / Math.log(2) + 2));
    bytes[at + UPPER] = code(20 * (Math.log(measures.upper) / Math.log(2) + 2));
    bytes[at + SUPPRESSION] = code(240 * measures.suppression);
    for (int bin = 0; bin < BINS; bin++) {
      bytes[at + POWERS + bin] = code(2 * (10 * Math.log10(measures.densities[bin]) + 40));
      bytes[at + RHYTHMICITIES + bin] = code(4 * measures.rhythmicities[bin]);
    }
  }

  /** Where the step ends, in seconds from the start of the session. */
  public long endSecond() {
    return endSecond;
  }

  public ByteBuffer packed() {
    return ByteBuffer.wrap(bytes.clone());
  }

  boolean isSided() {
    return (bytes[1] & WITHOUT_SIDES) == 0;
  }

  boolean has(Hemisphere side) {
    return (bytes[1] & (1 << side.index())) != 0;
  }

  float asymmetry() {
    return (bytes[1] & HAS_ASYMMETRY) == 0 ? Float.NaN : bytes[2] / 127f;
  }

  float lower(Hemisphere side) {
    return MICROVOLTS[at(side, LOWER)];
  }

  float upper(Hemisphere side) {
    return MICROVOLTS[at(side, UPPER)];
  }

  float suppression(Hemisphere side) {
    return Math.min(1, at(side, SUPPRESSION) / 240f);
  }

  /** In square microvolts a hertz. */
  float density(Hemisphere side, int bin) {
    return DENSITIES[at(side, POWERS + bin)];
  }

  /** In decibels. */
  float rhythmicity(Hemisphere side, int bin) {
    return at(side, RHYTHMICITIES + bin) / 4f;
  }

  private int at(Hemisphere side, int offset) {
    return bytes[start(side) + offset] & 0xff;
  }

  private static int start(Hemisphere side) {
    return HEAD + side.index() * SIDE_BYTES;
  }

  private static byte code(double value) {
    return (byte) Math.max(0, Math.min(255, Math.round(value)));
  }

  private static float[] table(IntToDoubleFunction value) {
    float[] table = new float[256];
    for (int code = 0; code < table.length; code++) {
      table[code] = (float) value.applyAsDouble(code);
    }
    return table;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Step step
        && endSecond == step.endSecond
        && Arrays.equals(bytes, step.bytes);
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(endSecond) + Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return "step to " + endSecond + " s";
  }
}
