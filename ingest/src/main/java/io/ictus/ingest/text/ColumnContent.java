package io.ictus.ingest.text;

import java.util.List;
import java.util.function.Predicate;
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
    if (TimeUnit.ofEpochTime(values[values.length / 2]).isPresent() && !counts(values, steps)) {
      return RISING;
    }
    if (counts(values, steps)) {
      return COUNTS;
    }
    long falls = IntStream.range(0, steps.length).filter(i -> steps[i] < 0).count();
    long rises = IntStream.range(0, steps.length).filter(i -> steps[i] > 0).count();
    return rises >= LEAST_RISES && falls <= rises / 100 ? RISING : NUMBERS;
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
