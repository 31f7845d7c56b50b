package io.ictus.ingest.lsl;

/**
 * Corrects jumps of the sender's clock by comparing a live stream's time stamps with arrival times.
 * A gap cannot be longer than the time that has really passed. A larger step in the stamps, or a
 * step backwards, is therefore a clock jump, and the arrival time determines the step instead.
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
