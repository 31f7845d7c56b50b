package io.ictus.signal;

import static org.apiguardian.api.API.Status.STABLE;

import java.util.Arrays;
import org.apiguardian.api.API;

/** Consecutive samples of every channel. The arrays are shared, not copied: do not change them. */
@API(status = STABLE)
public final class Samples {
  /** Beyond any amplifier, yet small enough that no sum of squares overflows a float. */
  private static final float MAX_MICROVOLTS = 1e12f;

  /** Keeps index arithmetic exact in a double. It is 17 years at the highest rate. */
  private static final long MAX_INDEX = 1L << 44;

  private final long first;
  private final float[][] microvolts;

  /**
   * Checks and wraps a block.
   *
   * @param first the index of the first sample, counted from the start of the session
   * @param microvolts by channel, then by sample
   */
  public Samples(long first, float[][] microvolts) {
    if (first < 0 || first > MAX_INDEX) {
      throw new InvalidInputException("sample index " + first + " is out of range");
    }
    if (microvolts.length == 0) {
      throw new InvalidInputException("samples without a channel");
    }
    for (float[] channel : microvolts) {
      if (channel.length != microvolts[0].length) {
        throw new InvalidInputException("channels differ in length");
      }
      for (float value : channel) {
        if (!(Math.abs(value) <= MAX_MICROVOLTS)) {
          throw new InvalidInputException("a sample of " + value + " uV is not a measurement");
        }
      }
    }
    this.first = first;
    this.microvolts = microvolts;
  }

  public long first() {
    return first;
  }

  /** The index after the last sample. */
  public long end() {
    return first + length();
  }

  public int length() {
    return microvolts[0].length;
  }

  public float[][] microvolts() {
    return microvolts;
  }

  /** The samples with indices in {@code [from, to)}. */
  public Samples slice(long from, long to) {
    if (from == first && to == end()) {
      return this;
    }
    float[][] part = new float[microvolts.length][];
    Arrays.setAll(
        part, c -> Arrays.copyOfRange(microvolts[c], (int) (from - first), (int) (to - first)));
    return new Samples(from, part);
  }
}
