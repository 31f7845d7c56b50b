package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.signal.InvalidInputException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Options for reading a recording, which supply or override what the file states. They are
 * immutable, so any thread may use them.
 *
 * @param rateHz the sampling rate of a table or an XDF stream in Hz, positive and finite; null to
 *     take it from the file. Other formats warn that it has no effect.
 * @param unit "V", "mV", "uV" or "nV", which replaces the unit of every channel; null to use the
 *     file's units. An EEG channel without a known unit is read as microvolts, with a warning.
 * @param channels new labels for the channels, or {@link ChannelMap#NONE}
 * @param stream the name or source id of the stream to read from an XDF file; null for its only EEG
 *     stream, or else its only stream of numbers at a regular rate. Other formats warn that it has
 *     no effect.
 */
@API(status = STABLE)
public record ReadOptions(
    @Nullable Double rateHz, @Nullable String unit, ChannelMap channels, @Nullable String stream) {
  /** Reads a recording as it describes itself, overriding nothing. */
  public static final ReadOptions NONE = new ReadOptions(null, null, ChannelMap.NONE, null);

  /**
   * Checks the rate and the unit.
   *
   * @throws InvalidInputException if the rate is not positive and finite, or the unit is not a
   *     known unit of voltage
   */
  public ReadOptions {
    if (rateHz != null && !(rateHz > 0 && Double.isFinite(rateHz))) {
      throw new InvalidInputException("--rate must be a positive number, not " + rateHz);
    }
    if (unit != null && Units.microvoltsPer(unit).isEmpty()) {
      throw new InvalidInputException("the unit \"" + unit + "\" is not V, mV, uV or nV");
    }
  }
}
