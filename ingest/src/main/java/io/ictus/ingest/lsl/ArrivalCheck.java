package io.ictus.ingest.lsl;

/**
 * Holds a live stream's stamps against when its samples arrive. No more time can have been lost
 * than has passed, so a larger step, or one backwards, is the sender's clock, and arrival decides
 * instead.
 */
final class ArrivalCheck {
  private static final double SLACK_SECONDS = 1;

  private final double rateHz;
  private double correction;
  private double latestStamp = Double.NaN;
  private double latestArrival;

  ArrivalCheck(double rateHz) {
    this.rateHz = rateHz;
  }

  /** Corrects, in place, stamps that arrived together. */
  void correct(double[] stamps, int count, double arrivalSeconds) {
    double silence = arrivalSeconds - latestArrival;
    for (int i = 0; i < count; i++) {
      double step = stamps[i] + correction - latestStamp;
      if (step < -SLACK_SECONDS || step > silence + SLACK_SECONDS) {
        boolean paused = i == 0 && silence - count / rateHz > SLACK_SECONDS;
        correction += (paused ? silence - (count - 1) / rateHz : 1 / rateHz) - step;
      }
      stamps[i] += correction;
      latestStamp = stamps[i];
    }
    latestArrival = arrivalSeconds;
  }
}
