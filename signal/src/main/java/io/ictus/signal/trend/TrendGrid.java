package io.ictus.signal.trend;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * Pools steps and scores into columns of equal width on a time axis. They may come in any order,
 * and those outside the span are ignored. A column that has nothing of a measure gives NaN for it.
 * It is not thread-safe.
 *
 * <p>Pooling keeps a short seizure visible in a wide column. Probability and rhythmicity are the
 * column's highest. Powers and margins are averaged as they are and not as logarithms, so the
 * largest weigh most.
 */
@API(status = INTERNAL)
public final class TrendGrid {
  private static final Hemisphere[] SIDES = Hemisphere.values();

  private record Width(long seconds) {
    /** Columns are a whole number of steps wide, so that all hold equally many. */
    static Width of(long spanSeconds, int maxColumns) {
      long most = (long) Step.SECONDS * maxColumns;
      return new Width(Step.SECONDS * Math.max(1, (spanSeconds + most - 1) / most));
    }
  }

  private final long fromSecond;
  private final long toSecond;
  private final long stepSeconds;
  private final int columns;
  private final float[] probabilities;
  private final float[] asymmetries;
  private final int[] asymmetryCounts;

  // These hold each column's left, then its right.
  private final int[] counts;
  private final float[] lowers;
  private final float[] highestLowers;
  private final float[] uppers;
  private final float[] suppressions;
  private final float[] densities;
  private final float[] rhythmicities;

  private int pooledBins = Step.BINS;
  private boolean anySided;
  private boolean anyWithoutSides;

  /** Covers a span of the axis with at most so many columns, of which there must be one or more. */
  public TrendGrid(long fromSecond, long toSecond, int maxColumns) {
    this(fromSecond, toSecond, Width.of(toSecond - fromSecond, maxColumns));
  }

  private TrendGrid(long fromSecond, long toSecond, Width width) {
    this.fromSecond = fromSecond;
    this.toSecond = Math.max(fromSecond, toSecond);
    long span = this.toSecond - fromSecond;
    stepSeconds = width.seconds();
    columns = (int) ((span + stepSeconds - 1) / stepSeconds);
    probabilities = new float[columns];
    Arrays.fill(probabilities, Float.NaN);
    asymmetries = new float[columns];
    asymmetryCounts = new int[columns];
    counts = new int[2 * columns];
    lowers = new float[2 * columns];
    highestLowers = new float[2 * columns];
    uppers = new float[2 * columns];
    suppressions = new float[2 * columns];
    densities = new float[2 * columns * Step.BINS];
    rhythmicities = new float[2 * columns * Step.BINS];
  }

  /**
   * Covers at least so many seconds before {@code toSecond}. Its columns start at multiples of
   * their width, so that they stay the same while the end moves on.
   */
  public static TrendGrid latest(long seconds, long toSecond, int maxColumns) {
    long from = toSecond - seconds;
    if (maxColumns == 1) {
      return new TrendGrid(from, toSecond, maxColumns);
    }
    Width width = Width.of(seconds, maxColumns - 1);
    return new TrendGrid(from - Math.floorMod(from, width.seconds()), toSecond, width);
  }

  /** Saves most of the work of adding steps, for a caller who reads no power or rhythmicity. */
  public void leaveOutSpectra() {
    pooledBins = 0;
  }

  /** Adds a step to the column that holds its middle. Its session starts at that offset. */
  public void add(long offsetSeconds, Step step) {
    int column = columnOf(offsetSeconds + step.endSecond() - Step.SECONDS / 2);
    if (column < 0) {
      return;
    }
    anySided |= step.isSided();
    anyWithoutSides |= !step.isSided();
    if (!Float.isNaN(step.asymmetry())) {
      asymmetries[column] += step.asymmetry();
      asymmetryCounts[column]++;
    }
    for (Hemisphere side : SIDES) {
      if (step.has(side)) {
        int cell = cell(side, column);
        counts[cell]++;
        lowers[cell] += step.lower(side);
        highestLowers[cell] = Math.max(highestLowers[cell], step.lower(side));
        uppers[cell] += step.upper(side);
        suppressions[cell] += step.suppression(side);
        for (int bin = 0, at = cell * Step.BINS; bin < pooledBins; bin++, at++) {
          densities[at] += step.density(side, bin);
          rhythmicities[at] = Math.max(rhythmicities[at], step.rhythmicity(side, bin));
        }
      }
    }
  }

  /** Adds the seizure probability of the window that ends at that second of the axis. */
  public void addScore(long endSecond, double probability) {
    int column = columnOf(endSecond - 1);
    if (column >= 0
        && (Float.isNaN(probabilities[column]) || probability > probabilities[column])) {
      probabilities[column] = (float) probability;
    }
  }

  public long fromSecond() {
    return fromSecond;
  }

  public long toSecond() {
    return toSecond;
  }

  /** Column i starts at {@code fromSecond() + i * stepSeconds()}. */
  public long stepSeconds() {
    return stepSeconds;
  }

  public int columns() {
    return columns;
  }

  /**
   * False if no derivation lies over one hemisphere, as with Fpz-Cz or numbered contacts. Left and
   * right then hold the same measures.
   */
  public boolean isSided() {
    return anySided || !anyWithoutSides;
  }

  /** Whether a column has the measures of a hemisphere. */
  public boolean has(Hemisphere side, int column) {
    return counts[cell(side, column)] > 0;
  }

  /** In dB above 1 µV²/Hz, at one of {@link Step#FREQUENCIES_HZ}. */
  public double power(Hemisphere side, int column, int bin) {
    int cell = cell(side, column);
    return 10 * Math.log10(densities[cell * Step.BINS + bin] / counts[cell]);
  }

  /** In dB above the broad spectrum, at one of {@link Step#FREQUENCIES_HZ}. */
  public double rhythmicity(Hemisphere side, int column, int bin) {
    return has(side, column) ? rhythmicities[cell(side, column) * Step.BINS + bin] : Double.NaN;
  }

  /** The lower margin of the amplitude-integrated EEG, in µV from peak to peak. */
  public double lower(Hemisphere side, int column) {
    return mean(lowers, side, column);
  }

  /**
   * The upper margin, in the same unit. It reaches any amplitude that lasted for a whole step, as
   * that of a seizure does and that of a blink does not.
   */
  public double upper(Hemisphere side, int column) {
    return Math.max(mean(uppers, side, column), highestLowers[cell(side, column)]);
  }

  /** The share of time under 10 µV, from 0 to 1. */
  public double suppression(Hemisphere side, int column) {
    return mean(suppressions, side, column);
  }

  /** From -1, when only the left has amplitude, to 1. */
  public double asymmetry(int column) {
    return asymmetries[column] / asymmetryCounts[column];
  }

  public double probability(int column) {
    return probabilities[column];
  }

  private double mean(float[] sums, Hemisphere side, int column) {
    return sums[cell(side, column)] / counts[cell(side, column)];
  }

  private static int cell(Hemisphere side, int column) {
    return 2 * column + side.index();
  }

  private int columnOf(long second) {
    return second < fromSecond || second >= toSecond
        ? -1
        : (int) ((second - fromSecond) / stepSeconds);
  }
}
