package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A signal as its source describes it.
 *
 * @param label null if the signal has no label
 * @param unit empty if the signal has no unit
 * @param mayBeEeg false if something other than the label, such as a channel type, shows that the
 *     signal is not EEG
 * @param reference what the signal is measured against, where the source says so apart from the
 *     label
 * @param fault why the signal's values cannot be used, such as a bad field in its header; null if
 *     they can
 */
@API(status = INTERNAL)
public record Signal(
    @Nullable String label,
    double rateHz,
    String unit,
    boolean mayBeEeg,
    @Nullable String reference,
    @Nullable String fault) {
  private static final int MAX_SIGNALS = 4096;

  public Signal(@Nullable String label, double rateHz, String unit, boolean mayBeEeg) {
    this(label, rateHz, unit, mayBeEeg, null, null);
  }

  /** Checks the channel count that a header states, before any memory is allocated for it. */
  public static int checkCount(long count) {
    if (count < 1 || count > MAX_SIGNALS) {
      throw new InvalidInputException(
          count + " channels; a recording may have 1 to " + MAX_SIGNALS);
    }
    return (int) count;
  }
}
