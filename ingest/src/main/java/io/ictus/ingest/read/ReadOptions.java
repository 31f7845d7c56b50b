package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.signal.InvalidInputException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What the user knows better than the source.
 *
 * @param rateHz for text files
 * @param unit replaces the unit of every EEG channel
 * @param stream the name or source id of one of an XDF file's streams
 */
@API(status = STABLE)
public record ReadOptions(
    @Nullable Double rateHz, @Nullable String unit, ChannelMap channels, @Nullable String stream) {
  public static final ReadOptions NONE = new ReadOptions(null, null, ChannelMap.NONE, null);

  public ReadOptions {
    if (rateHz != null && !(rateHz > 0 && Double.isFinite(rateHz))) {
      throw new InvalidInputException("--rate must be a positive number, not " + rateHz);
    }
    if (unit != null && Units.microvoltsPer(unit).isEmpty()) {
      throw new InvalidInputException("the unit \"" + unit + "\" is not V, mV, uV or nV");
    }
  }
}
