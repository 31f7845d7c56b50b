package io.ictus.ingest.text;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What a column holds, to judge by its first cells alone. */
enum ColumnContent {
  /** Clock times, elapsed times or numbers with a unit of time. */
  TIMES,
  DATES,
  /** Whole numbers that count samples or packets, and may start again. */
  COUNTS,
  /** Numbers that rise as no EEG does. */
  RISING,
  NUMBERS,
  TEXT,
  EMPTY;

  private static final int LEAST_ROWS = 20;
  private static final int LEAST_RISES = 3;

  static ColumnContent of(List<String> column) {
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
    if (counts(values, steps)) {
      return COUNTS;
    }
    boolean sinceEpoch = TimeUnit.ofEpochTime(values[values.length / 2]).isPresent();
    return sinceEpoch || isStraight(values) || risesInSteps(steps) ? RISING : NUMBERS;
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
   * Whether the values never fall, and mostly rise by one amount or hardly at all, as stamps with
   * pauses or in bursts do. A slow wave may also rise for a while, but not so evenly.
   */
  private static boolean risesInSteps(double[] steps) {
    double[] sorted = DoubleStream.of(steps).sorted().toArray();
    double median = sorted[sorted.length / 2];
    double mean = DoubleStream.of(steps).average().orElse(0);
    boolean even = sorted[sorted.length * 3 / 4] - sorted[sorted.length / 4] <= median / 1000;
    return sorted[0] >= 0
        && sorted[sorted.length - LEAST_RISES] > 0
        && (even || median < mean / 10);
  }

  /** Nearly every change is the same small step, or a fall back to the start. */
  private static boolean counts(double[] values, double[] steps) {
    if (IntStream.range(0, values.length)
        .anyMatch(i -> values[i] < 0 || values[i] > 1e8 || values[i] != Math.rint(values[i]))) {
      return false;
    }
    long changes =
        IntStream.range(0, steps.length)
            .filter(i -> steps[i] > 0 || (steps[i] < 0 && !(values[i + 1] <= 1 && steps[i] < -2)))
            .count();
    return IntStream.of(1, 2)
        .mapToLong(step -> IntStream.range(0, steps.length).filter(i -> steps[i] == step).count())
        .anyMatch(regular -> regular >= LEAST_RISES && regular >= 0.9 * changes);
  }

  private static boolean mostly(List<String> cells, Predicate<String> test) {
    return 2 * cells.stream().filter(test).count() > cells.size();
  }
}
