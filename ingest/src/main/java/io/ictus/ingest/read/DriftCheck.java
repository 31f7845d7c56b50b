package io.ictus.ingest.read;

/**
 * Warns when time stamps and counted time drift apart faster than clocks do. That is how a change
 * of rate, or many short losses, show late in a recording.
 */
final class DriftCheck {
  private static final double SPAN_SECONDS = 30;
  private static final double MAX_DRIFT = 0.02;

  private final double periodSeconds;
  private final Warnings warnings;
  private double seconds;
  private double lowest = Double.POSITIVE_INFINITY;
  private double lowestBefore = Double.NaN;

  DriftCheck(double periodSeconds, Warnings warnings) {
    this.periodSeconds = periodSeconds;
    this.warnings = warnings;
  }

  /** Compares the lowest lags of successive spans, since delayed delivery only raises a lag. */
  void add(double lag) {
    lowest = Math.min(lowest, lag);
    seconds += periodSeconds;
    if (seconds >= SPAN_SECONDS) {
      if (Math.abs(lowest - lowestBefore) > MAX_DRIFT * seconds) {
        warnings.add(
            "the time stamps drift by over 2 % against the count of samples; the rate may be wrong in places, or samples may be missing");
      }
      double ended = lowest;
      restart();
      lowestBefore = ended;
    }
  }

  /** Forgets the lags so far, after a gap or a jump of the clock. */
  void restart() {
    seconds = 0;
    lowest = Double.POSITIVE_INFINITY;
    lowestBefore = Double.NaN;
  }
}
