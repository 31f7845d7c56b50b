package io.ictus.ingest.text;

import static io.ictus.ingest.text.ClockText.DAY;
import static io.ictus.ingest.text.ClockText.HOUR;

import io.ictus.ingest.read.Warnings;
import java.time.LocalDate;
import java.time.Month;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * Turns the clock times of successive rows into seconds that run on through midnight, changes of
 * date, and changes to and from summer time.
 */
final class WallClock {
  /** Rows that follow each other across a change of the clock are stamped this close to it. */
  private static final double NEAR_SECONDS = 2.5;

  private static final Set<Month> MONTHS_OF_CHANGE =
      Set.of(Month.MARCH, Month.APRIL, Month.SEPTEMBER, Month.OCTOBER, Month.NOVEMBER);
  private static final int LATEST_HOUR_OF_CHANGE = 4;

  private final Warnings warnings;
  private String date = "";
  private List<LocalDate> readings = List.of();
  private double added;
  private double previous = Double.NaN;
  private double previousOfDay;

  /** What the last row added by starting a new cycle, which is undone if it was a wild stamp. */
  private double justCycled;

  WallClock(Warnings warnings) {
    this.warnings = warnings;
  }

  double seconds(ClockText time) {
    if (!time.date().isEmpty() && !time.date().equals(date)) {
      changeDate(time.date());
    }
    boolean local = Double.isNaN(time.offsetSeconds());
    double seconds = time.seconds() - (local ? 0 : time.offsetSeconds());
    double step = seconds + added - previous;
    double cycled = justCycled;
    justCycled = 0;
    if (cycled > 0 && step > cycled / 2) {
      added -= cycled;
    } else if (time.date().isEmpty() && step < -0.55 * time.cycleSeconds()) {
      justCycled = time.cycleSeconds();
      added += justCycled;
    }
    step = seconds + added - previous;
    if (local && time.cycleSeconds() == DAY && isSummerTimeChange(step)) {
      added -= Math.copySign(HOUR, step);
      warnings.add(
          "the clock times jump by an hour at night, which is taken for a change to or from summer time and not for a pause");
    }
    previous = seconds + added;
    previousOfDay = time.seconds();
    return previous;
  }

  /** Of the ways to read two dates, the one that puts them closest together is the right one. */
  private void changeDate(String newDate) {
    List<LocalDate> next = Dates.readings(newDate);
    List<Long> days =
        readings.stream()
            .flatMap(from -> next.stream().map(to -> ChronoUnit.DAYS.between(from, to)))
            .distinct()
            .toList();
    long fewest = days.stream().min(Comparator.comparingLong(Math::abs)).orElse(0L);
    if (fewest > 1 && days.size() > 1) {
      warnings.add("the order of day and month is unclear; the shortest pause that fits is taken");
    }
    added += (double) fewest * DAY;
    date = newDate;
    readings = next;
  }

  private boolean isSummerTimeChange(double step) {
    if (!(Math.abs(Math.abs(step) - HOUR) <= NEAR_SECONDS)) {
      return false;
    }
    long hour = Math.round(previousOfDay / HOUR);
    return Math.abs(previousOfDay - (double) hour * HOUR) <= NEAR_SECONDS
        && hour > 0
        && (hour <= LATEST_HOUR_OF_CHANGE || (hour == 24 && !readings.isEmpty()))
        && (readings.isEmpty()
            || readings.stream().anyMatch(day -> MONTHS_OF_CHANGE.contains(day.getMonth())));
  }
}
