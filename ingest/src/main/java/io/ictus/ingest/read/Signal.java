package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A signal as its source describes it.
 *
 * @param label null if it has none
 * @param unit empty if it has none
 * @param mayBeEeg false if something other than its label rules that out
 */
@API(status = INTERNAL)
public record Signal(@Nullable String label, double rateHz, String unit, boolean mayBeEeg) {
  private static final int MAX_SIGNALS = 4096;

  /** Refuses a header's claim before anything is allocated for it. */
  public static int checkCount(long count) {
    if (count < 1 || count > MAX_SIGNALS) {
      throw new InvalidInputException(
          count + " channels; a recording may have 1 to " + MAX_SIGNALS);
    }
    return (int) count;
  }
}
