package io.ictus.signal;

import static org.apiguardian.api.API.Status.STABLE;

import java.util.List;
import org.apiguardian.api.API;

/**
 * The channels and sampling rate of a source, which are fixed for a session. It is immutable, so
 * any thread may use it.
 *
 * @param channels the labels of 1 to 512 channels as the source gives them, such as "C3" or
 *     "Fp1-F7", in the order of {@link Samples#microvolts}
 * @param rateHz the sampling rate of every channel, from 16 to 32,768 Hz. All channels together may
 *     have at most 1,048,576 samples a second.
 */
@API(status = STABLE)
public record SignalFormat(List<String> channels, double rateHz) {
  private static final int MAX_CHANNELS = 512;
  private static final int MIN_RATE_HZ = 16;
  private static final int MAX_RATE_HZ = 32_768;

  /** Keeps the filters' saved state within one Kafka record. */
  private static final int MAX_SAMPLES_PER_SECOND = 1 << 20;

  /**
   * Checks the limits and copies the labels.
   *
   * @throws InvalidInputException if the number of channels, the rate or their product is out of
   *     range
   */
  public SignalFormat {
    channels = List.copyOf(channels);
    if (channels.isEmpty() || channels.size() > MAX_CHANNELS) {
      throw new InvalidInputException(
          channels.size() + " EEG channels; Ictus takes 1 to " + MAX_CHANNELS);
    }
    if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
      throw new InvalidInputException(
          "a sampling rate of %s Hz; Ictus takes %s to %s Hz"
              .formatted(rateHz, MIN_RATE_HZ, MAX_RATE_HZ));
    }
    if (channels.size() * rateHz > MAX_SAMPLES_PER_SECOND) {
      throw new InvalidInputException(
          "%s channels at %s Hz; Ictus takes up to %s samples a second in all"
              .formatted(channels.size(), rateHz, MAX_SAMPLES_PER_SECOND));
    }
  }
}
