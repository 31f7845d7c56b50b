package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.apiguardian.api.API;

/**
 * Finds the gaps in a series of time-stamped samples or records, from their lags. A lag is a time
 * stamp minus the time that counting implies.
 *
 * <p>Clock drift changes the lag slowly, and a clock reset lowers it. Delayed delivery, jitter and
 * wild stamps change it only for a moment. Only a loss or a pause raises it suddenly and
 * permanently. After a sudden rise, the answer therefore waits until later lags show whether the
 * rise lasts.
 */
@API(status = INTERNAL)
public final class GapFinder {
  /** A shorter loss is not a gap, since jitter can look the same. */
  static final double TOLERANCE_SECONDS = 0.1;

  private static final double LONGEST_GAP_SECONDS = 30 * 86_400;
  private static final double LONGEST_BURST_SECONDS = 1;
  private static final int MAX_GROUP = 4096;

  private final double periodSeconds;
  private final double tolerance;
  private final double jumpSeconds;
  private final Warnings warnings;
  private final DriftCheck drift;

  /** Lags are compared in groups of this many, which is about a second's worth. */
  private final int group;

  private final Deque<Double> waiting = new ArrayDeque<>();
  private final Deque<Double> recent = new ArrayDeque<>();
  private double latest = Double.NaN;

  /** The lag before the rise that is being examined, or NaN if there is no such rise. */
  private double levelBeforeRise = Double.NaN;

  /** How many lags must be waiting before the rise is examined again. */
  private int lagsNeeded;

  /** The lag before the stamps stepped back, or NaN. A return to it is no gap. */
  private double levelBeforeFall = Double.NaN;

  private long sinceFall;

  private GapFinder(double periodSeconds, double tolerance, double jumpSeconds, Warnings warnings) {
    this.periodSeconds = periodSeconds;
    this.tolerance = tolerance;
    this.jumpSeconds = jumpSeconds;
    this.warnings = warnings;
    group = (int) Math.max(2, Math.min(MAX_GROUP, Math.ceil(1 / periodSeconds - 1e-9)));
    drift = new DriftCheck(periodSeconds, warnings);
  }

  /** For samples, which may have been stamped as they arrived in bursts. */
  static GapFinder ofSamples(double rateHz, Warnings warnings) {
    return new GapFinder(1 / rateHz, TOLERANCE_SECONDS, LONGEST_BURST_SECONDS, warnings);
  }

  /** For records of many samples. One lost record is a gap even if records are short. */
  public static GapFinder ofRecords(double recordSeconds, Warnings warnings) {
    double tolerance = toleranceOfRecords(recordSeconds);
    return new GapFinder(recordSeconds, tolerance, tolerance, warnings);
  }

  /** How much later than the end of one record the next may start without a gap. */
  public static double toleranceOfRecords(double recordSeconds) {
    double drift = 0.005 * recordSeconds;
    return Math.max(Math.max(0.02, drift), Math.min(TOLERANCE_SECONDS, 0.75 * recordSeconds));
  }

  /** Adds the next lag in seconds, or NaN for a sample or record without a stamp. */
  public void add(double lag) {
    latest = Double.isFinite(lag) ? lag : latest;
    waiting.add(latest);
  }

  /**
   * Answers for the oldest lag that has had no answer.
   *
   * @param last whether to answer now, because no further lag can be waited for
   * @return the seconds that are missing before it, or NaN if more lags must be added first
   */
  public double take(boolean last) {
    if (waiting.isEmpty()) {
      return Double.NaN;
    }
    double lag = waiting.element();
    double step = recent.isEmpty() ? 0 : lag - recent.getLast();
    double rise = step > tolerance ? lastingRise(last) : 0;
    if (Double.isNaN(rise)) {
      return Double.NaN;
    }
    double gap = 0;
    if (rise > tolerance) {
      gap = gapUpTo(levelBeforeRise + rise, rise);
      restart();
    } else if (step < -tolerance) {
      noteFall(lag);
    }
    if (step < -jumpSeconds || gap > LONGEST_GAP_SECONDS) {
      warnings.add("the time stamps jump; time goes by counting samples there");
    }
    levelBeforeRise = Double.NaN;
    sinceFall++;
    waiting.remove();
    if (Double.isFinite(lag)) {
      recent.add(lag);
      drift.add(lag);
    }
    if (recent.size() > 2 * group) {
      recent.remove();
    }
    return gap > tolerance && gap <= LONGEST_GAP_SECONDS ? gap : 0;
  }

  private void noteFall(double lag) {
    double level = level();
    if (lag < level - tolerance) {
      // Stamps that are stuck fall again and again, and return to the level before the first fall.
      if (Double.isNaN(levelBeforeFall) || sinceFall > group) {
        levelBeforeFall = level;
      }
      sinceFall = 0;
      restart();
    }
  }

  /** Leaves out the part of a rise that only undoes stamps that were too early. */
  private double gapUpTo(double level, double rise) {
    double beyond = level - levelBeforeFall;
    levelBeforeFall = Double.NaN;
    boolean brief = sinceFall <= group / 2;
    return Math.abs(beyond) <= tolerance || (brief && beyond > 0) ? beyond : rise;
  }

  private void restart() {
    recent.clear();
    drift.restart();
  }

  /** Takes the 10th percentile: delay only ever raises the lag, but the minimum may be a glitch. */
  private double level() {
    double[] lags = recent.stream().mapToDouble(lag -> lag).toArray();
    Arrays.sort(lags);
    return lags[lags.length / 10];
  }

  /** Returns by how many seconds the lag has risen for good, or NaN if it is too soon to tell. */
  private double lastingRise(boolean last) {
    if (Double.isNaN(levelBeforeRise)) {
      levelBeforeRise = level();
      lagsNeeded = 2 * group;
    }
    double newest = waiting.getLast();
    if (newest <= levelBeforeRise + tolerance && !isFarBelow(newest)) {
      return 0;
    }
    if (waiting.size() < lagsNeeded && !last) {
      return Double.NaN;
    }
    double[] lags = waiting.stream().mapToDouble(lag -> lag).toArray();
    for (int i = 1; i < lags.length; i++) {
      lags[i] = isFarBelow(lags[i]) && isSteady(lags, i) ? lags[i - 1] : lags[i];
    }
    double lowest = Double.POSITIVE_INFINITY;
    double previous = Double.POSITIVE_INFINITY;
    int groupsNotFalling = 0;
    for (int from = 0; from < lags.length && (last || from + group <= lags.length); from += group) {
      double low = Arrays.stream(lags, from, Math.min(lags.length, from + group)).min().orElse(0);
      lowest = Math.min(lowest, low);
      groupsNotFalling = low < previous - tolerance ? 0 : groupsNotFalling + 1;
      // A single further rise may be a new delay, which would fall again in the next group.
      if (Math.abs(low - previous) <= tolerance
          || groupsNotFalling == 2
          || lowest <= levelBeforeRise + tolerance) {
        return lowest - levelBeforeRise;
      }
      previous = low;
    }
    lagsNeeded = waiting.size() + group;
    if (!last) {
      return Double.NaN;
    }
    double rise = lowest - levelBeforeRise;
    return isSteady(lags, lags.length) || rise > LONGEST_BURST_SECONDS ? rise : 0;
  }

  /** Whether the first lags are not those of a burst, in which the lag falls with each sample. */
  private boolean isSteady(double[] lags, int count) {
    return count * periodSeconds >= tolerance
        && lags[0] - lags[count - 1] <= (count - 1) * periodSeconds / 2;
  }

  /** A wild stamp or a clock reset says nothing about a rise that came before it. */
  private boolean isFarBelow(double lag) {
    return lag < levelBeforeRise - LONGEST_BURST_SECONDS;
  }
}
