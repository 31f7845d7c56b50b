package io.ictus.ingest.text;

import io.ictus.ingest.read.Warnings;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the cells of a time column, in one pass from the first row on. */
final class TimeCells {
  private static final Pattern WITH_UNIT = Pattern.compile("([-+]?[\\d.,]++) ?(\\p{L}{1,12})");

  private final Decimals decimals;
  private final WallClock clock;

  TimeCells(Decimals decimals, Warnings warnings) {
    this.decimals = decimals;
    clock = new WallClock(warnings);
  }

  /** Whether a cell is a time that is more than a bare number. */
  static boolean isSpeltOut(String cell) {
    return ClockText.of(cell) != null || unitOf(WITH_UNIT.matcher(cell)).isPresent();
  }

  /**
   * Returns a bare number as it is, any other time in seconds, and NaN for what is no time.
   *
   * @param date the row's cell in a column of dates, or an empty string
   */
  double parse(String date, String cell) {
    if (Decimals.isNumber(cell)) {
      return decimals.parse(cell);
    }
    ClockText time = ClockText.of(cell);
    if (time != null) {
      boolean dated = time.date().isEmpty() && time.cycleSeconds() == ClockText.DAY;
      return clock.seconds(
          dated && Dates.isDate(date)
              ? new ClockText(date, time.seconds(), time.offsetSeconds(), time.cycleSeconds())
              : time);
    }
    Matcher number = WITH_UNIT.matcher(cell);
    return unitOf(number)
        .map(unit -> decimals.parse(number.group(1)) * unit.seconds)
        .orElse(Double.NaN);
  }

  private static Optional<TimeUnit> unitOf(Matcher cell) {
    return cell.matches() && Decimals.isNumber(cell.group(1))
        ? TimeUnit.named(cell.group(2))
        : Optional.empty();
  }
}
