package io.ictus.signal.display;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * Consecutive samples of channels that are shown and never scored, such as the ECG. All have one
 * rate, which need not be the EEG's. Nobody may change the arrays.
 *
 * @param first the index of the first sample, at this rate and from the start of the session
 * @param values by channel and then by sample. NaN marks a missing value.
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent")
public record OtherSamples(List<Channel> channels, double rateHz, long first, float[][] values) {
  /** A source's other channels beyond this many are left out. */
  public static final int MAX_CHANNELS = 32;

  /** So are those that would exceed this together, which keeps a second within a Kafka record. */
  public static final int MAX_VALUES_PER_SECOND = 1 << 16;

  /**
   * What a channel is called and measured in.
   *
   * @param unit {@link Trace#MICROVOLTS} for every voltage, and empty if it is unknown
   */
  public record Channel(String label, String unit) {}

  /** The index after the last sample. */
  public long end() {
    return first + values[0].length;
  }
}
