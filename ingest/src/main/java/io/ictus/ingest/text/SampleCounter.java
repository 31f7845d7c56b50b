package io.ictus.ingest.text;

/** A column that numbers the samples, perhaps starting again from zero, and so shows lost ones. */
final class SampleCounter {
  /** A counter that steps in any other way for more of its rows does not count samples. */
  private static final double LEAST_SHARE = 0.9;

  /** OpenBCI's counter is one byte. */
  private static final int BYTE_RANGE = 256;

  private final boolean isByte;
  private final long[] steps = new long[3];
  private long rows;
  private double highest;
  private double lowest = Double.POSITIVE_INFINITY;
  private double previous = Double.NaN;
  private long restarts;

  SampleCounter(boolean isByte) {
    this.isByte = isByte;
  }

  /** Records a row of the first pass. The value is NaN if the row has none. */
  void add(double value) {
    double step = value - previous;
    // Cyton boards count in ones or twos.
    if (step == 1 || step == 2) {
      steps[(int) step]++;
      highest = Math.max(highest, value);
      lowest = Math.min(lowest, previous);
    }
    restarts += step < 0 ? 1 : 0;
    previous = value;
    rows++;
  }

  /** Whether the first pass has shown that the column counts samples. */
  boolean countsSamples() {
    return step() > 0;
  }

  /** How many samples are missing between two values. */
  long lostBetween(double before, double now) {
    int step = step();
    if (step == 0 || !Double.isFinite(now - before)) {
      return 0;
    }
    double range = isByte ? BYTE_RANGE : highest - lowest + step;
    double ahead = now - before;
    if (isByte || (ahead < 0 && restarts > 0 && lowest <= 1 && before >= highest - range / 2)) {
      ahead -= Math.floor(ahead / range) * range;
    }
    return (long) Math.max(0, Math.min(Integer.MAX_VALUE, ahead / step - 1));
  }

  private int step() {
    double least = LEAST_SHARE * (rows - 1 - restarts);
    return steps[1] > 0 && steps[1] >= least ? 1 : steps[2] > 0 && steps[2] >= least ? 2 : 0;
  }
}
