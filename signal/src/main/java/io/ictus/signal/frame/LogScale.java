package io.ictus.signal.frame;

import java.util.stream.IntStream;

/**
 * Packs an amplitude {@code a} as {@code 20 ln(a / 0.01)}, rounded and clamped to a byte, without
 * computing a logarithm. The exponent and the first five mantissa bits of a double give its value
 * to within 3 %. A table look-up on those bits and one comparison therefore find the step.
 */
final class LogScale {
  private static final double LEAST = 0.01;
  private static final int STEPS_PER_E = 20;
  private static final int TOP = 255;
  private static final int DROPPED_BITS = 47;

  /** The amplitude at which each step ends. */
  private static final double[] EDGES =
      IntStream.rangeClosed(0, TOP)
          .mapToDouble(step -> LEAST * Math.exp((step + 0.5) / STEPS_PER_E))
          .toArray();

  private static final int FIRST_SLOT = slot(EDGES[0]);
  private static final int[] STEP_OF_SLOT =
      IntStream.rangeClosed(FIRST_SLOT, slot(EDGES[TOP - 1]))
          .map(
              slot ->
                  (int)
                      Math.round(
                          STEPS_PER_E
                              * Math.log(
                                  Double.longBitsToDouble((long) slot << DROPPED_BITS) / LEAST)))
          .toArray();

  private LogScale() {}

  static byte pack(double microvolts) {
    if (!(microvolts >= EDGES[0])) {
      return 0;
    }
    if (microvolts >= EDGES[TOP - 1]) {
      return (byte) TOP;
    }
    int step = STEP_OF_SLOT[slot(microvolts) - FIRST_SLOT];
    return (byte) (microvolts >= EDGES[step] ? step + 1 : step);
  }

  private static int slot(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> DROPPED_BITS);
  }
}
