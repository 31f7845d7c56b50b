package io.ictus.signal;

import static org.apiguardian.api.API.Status.STABLE;

import java.util.Arrays;
import java.util.Objects;
import org.apiguardian.api.API;

/**
 * A block of consecutive samples of every channel, in microvolts and without a gap. Samples are
 * indexed from 0 at the start of their session, so an index divided by the sampling rate is a time
 * in seconds.
 *
 * <p>The arrays are shared, not copied, so nobody may change them after construction. Given that,
 * any thread may use a block.
 */
@API(status = STABLE)
public final class Samples {
  /**
   * This exceeds the range of any amplifier, yet no sum of squares of such values overflows a
   * float.
   */
  private static final float MAX_MICROVOLTS = 1e12f;

  /**
   * This limit keeps index arithmetic exact in a double. It allows 17 years at the highest rate.
   */
  private static final long MAX_INDEX = 1L << 44;

  private final long first;
  private final float[][] microvolts;

  /**
   * Checks the values and wraps them without copying.
   *
   * @param first the index of the first sample, from 0 to 2<sup>44</sup>
   * @param microvolts the values, indexed by channel and then by sample. The channels are in the
   *     order of {@link SignalFormat#channels}, and may all be empty.
   * @throws InvalidInputException if the index is out of range, there is no channel, the channels
   *     differ in length, or a value is NaN or exceeds 10<sup>12</sup> microvolts in magnitude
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

  /** Returns the index of the first sample, counted from the start of the session. */
  public long first() {
    return first;
  }

  /** Returns the index after the last sample. Unless a gap follows, the next block starts there. */
  public long end() {
    return first + length();
  }

  /** Returns the number of samples in each channel, which may be 0. */
  public int length() {
    return microvolts[0].length;
  }

  /**
   * Returns the values, indexed by channel and then by sample. These are the block's own arrays: do
   * not change them.
   */
  public float[][] microvolts() {
    return microvolts;
  }

  /**
   * Returns a copy of the samples in a range, or this block if the range covers it exactly.
   *
   * @param from the session's index of the first sample to include, at least {@link #first()}
   * @param to the session's index after the last sample to include, at most {@link #end()}
   * @throws IndexOutOfBoundsException if the range is not within the block
   */
  public Samples slice(long from, long to) {
    Objects.checkFromToIndex(from - first, to - first, length());
    if (from == first && to == end()) {
      return this;
    }
    float[][] part = new float[microvolts.length][];
    Arrays.setAll(
        part, c -> Arrays.copyOfRange(microvolts[c], (int) (from - first), (int) (to - first)));
    return new Samples(from, part);
  }
}
