package io.ictus.ingest.text;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a column holds, to judge by its first cells alone. */
enum ColumnContent {
  /** Clock times, elapsed times or numbers with a unit of time. */
  TIMES,
  DATES,
  /** Whole numbers that count samples or packets, and may start again. */
  COUNTS,
  /** Numbers whose steps are those of a clock. */
  STAMPS,
  /** Numbers that rise steadily but not as a clock does, such as EEG with a steep drift. */
  RISING,
  NUMBERS,
  TEXT,
  EMPTY;

  private static final int LEAST_ROWS = 20;
  private static final int LEAST_RISES = 3;

  private static final double LEAST_HZ = 16;
  private static final double MAX_HZ = 32_768;
  private static final double MAX_RATIO_OF_RATES = 1.05;

  /** The first rows hold few bursts, and so give the rate only roughly. */
  private static final double MAX_RATIO_IN_BURSTS = 2;

  /** The rate is the one that the user or the file states. */
  static ColumnContent of(List<String> column, OptionalDouble rateHz) {
    List<String> cells = column.stream().filter(cell -> !TextReader.isMissing(cell)).toList();
    if (cells.isEmpty()) {
      return column.stream().allMatch(String::isEmpty) ? EMPTY : NUMBERS;
    }
    double[] values =
        cells.stream()
            .filter(Decimals::isNumber)
            .mapToDouble(cell -> new Decimals().parse(cell))
            .toArray();
    if (2 * values.length < cells.size()) {
      if (mostly(cells, TimeCells::isSpeltOut)) {
        return TIMES;
      }
      if (mostly(cells, Dates::isDate)) {
        return DATES;
      }
    }
    if (values.length == 0) {
      return TEXT;
    }
    if (values.length < LEAST_ROWS) {
      return NUMBERS;
    }
    double[] steps =
        IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]).toArray();
    if (counts(values, steps, 1) || counts(values, steps, 2)) {
      return COUNTS;
    }
    double[] sorted = DoubleStream.of(steps).sorted().toArray();
    boolean neverFalls = sorted[0] >= 0 && sorted[sorted.length - LEAST_RISES] > 0;
    double median = sorted[sorted.length / 2];
    double mean = DoubleStream.of(steps).average().orElse(0);
    // No EEG rises by exactly one amount, so such a column is no channel whatever the rate.
    boolean even =
        median > 0 && sorted[sorted.length * 3 / 4] - sorted[sorted.length / 4] <= median / 1000;
    if ((neverFalls && even) || TimeUnit.ofEpochTime(values[values.length / 2]).isPresent()) {
      return STAMPS;
    }
    boolean bursts = neverFalls && median < mean / 10;
    if (bursts || isStraight(values)) {
      double ratio = bursts ? MAX_RATIO_IN_BURSTS : MAX_RATIO_OF_RATES;
      return isSamplePeriod(mean, neverFalls, rateHz, ratio) ? STAMPS : RISING;
    }
    double[] rises = DoubleStream.of(sorted).filter(step -> step > 0).toArray();
    return rises.length > 0 && counts(values, steps, rises[rises.length / 2]) ? COUNTS : NUMBERS;
  }

  /** Whether the values keep close to a rising line, as rounded or jittered stamps do. */
  private static boolean isStraight(double[] values) {
    double rise = values[values.length - 1] - values[0];
    double step = rise / (values.length - 1);
    double allowed = Math.max(step, 0.02 * rise);
    return rise > 0
        && IntStream.range(0, values.length)
            .allMatch(i -> Math.abs(values[i] - values[0] - i * step) < allowed);
  }

  /**
   * Whether uneven steps have the mean length of a sample. A drift in microvolts can look like
   * milliseconds, so units below a second need a known rate and values that never fall.
   */
  private static boolean isSamplePeriod(
      double step, boolean neverFalls, OptionalDouble rateHz, double maxRatio) {
    if (rateHz.isEmpty()) {
      return 1 / step >= LEAST_HZ && 1 / step <= MAX_HZ;
    }
    return Stream.of(TimeUnit.values())
        .filter(unit -> neverFalls || unit.seconds >= 1)
        .mapToDouble(unit -> step * unit.seconds * rateHz.getAsDouble())
        .anyMatch(ratio -> ratio < maxRatio && ratio > 1 / maxRatio);
  }

  /** Whether nearly every change is the given step, or a fall back to the start. */
  private static boolean counts(double[] values, double[] steps, double step) {
    if (IntStream.range(0, values.length)
        .anyMatch(i -> values[i] < 0 || values[i] > 1e8 || values[i] != Math.rint(values[i]))) {
      return false;
    }
    long changes =
        IntStream.range(0, steps.length)
            .filter(i -> steps[i] != 0 && !(values[i + 1] <= step && steps[i] < -2 * step))
            .count();
    long regular = DoubleStream.of(steps).filter(one -> one == step).count();
    return regular >= LEAST_RISES && regular >= 0.9 * changes;
  }

  private static boolean mostly(List<String> cells, Predicate<String> test) {
    return 2 * cells.stream().filter(test).count() > cells.size();
  }
}
