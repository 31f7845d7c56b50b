package io.ictus.ingest.text;

import io.ictus.ingest.read.StampedRate;
import io.ictus.ingest.read.Stamps;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table's sampling rate and the unit of its time column. A rate that the user or the file states
 * takes precedence over the time column.
 *
 * @param stampedHz how many rows there are to a second of the time column
 * @param secondsPerUnit NaN if there is no usable time column
 * @param stamped what the time column shows, if it is usable
 */
record Timing(
    double rateHz, double stampedHz, double secondsPerUnit, Optional<StampedRate> stamped) {
  private static final double LEAST_HZ = 16;
  private static final double MAX_DIFFERENCE_IN_A_UNIT = 0.05;

  /** Minutes that are taken for seconds give a multiple of 60 Hz that is at least this high. */
  private static final double LEAST_HZ_FROM_MINUTES = 3000;

  static Timing of(Stamps stamps, Columns columns, @Nullable Double givenHz, Warnings warnings) {
    Timing timing = resolve(stamps, columns, givenHz, warnings);
    if (timing.stamped.filter(StampedRate::coarse).isEmpty()) {
      return timing;
    }
    warnings.add("the times are too coarse to show gaps; time goes by counting rows");
    return new Timing(timing.rateHz, timing.rateHz, Double.NaN, Optional.empty());
  }

  private static Timing resolve(
      Stamps stamps, Columns columns, @Nullable Double givenHz, Warnings warnings) {
    Optional<TimeUnit> unit = columns.timeUnit.or(() -> TimeUnit.ofEpochTime(stamps.typical()));
    if (givenHz == null && columns.statedRateHz.isEmpty()) {
      if (columns.time < 0) {
        throw new InvalidInputException(
            "the file has neither a time column nor a stated rate; give --rate");
      }
      return inferred(stamps, unit, warnings);
    }
    double knownHz = givenHz == null ? columns.statedRateHz.getAsDouble() : givenHz;
    if (!(knownHz > 0)) {
      throw new InvalidInputException("the file states a rate of 0; give --rate");
    }
    double seconds = unit.or(() -> unitThatFits(stamps, knownHz)).orElse(TimeUnit.SECONDS).seconds;
    Optional<StampedRate> stamped = stamps.rate(seconds).map(rate -> rate.given(knownHz));
    if (stamped.isPresent() && !stamped.get().contradicts(knownHz)) {
      return new Timing(knownHz, knownHz, seconds, stamped);
    }
    stamped.ifPresent(rate -> rate.warnAgainst(knownHz, givenHz != null, knownHz, warnings));
    if (stamped.isPresent() && stamped.get().isPossible()) {
      return new Timing(knownHz, stamped.get().measuredHz(), seconds, stamped);
    }
    if (columns.time >= 0) {
      warnings.add(
          "the time column does not fit a rate of "
              + StampedRate.text(knownHz)
              + " Hz, and is ignored");
    }
    return new Timing(knownHz, knownHz, Double.NaN, Optional.empty());
  }

  private static Timing inferred(Stamps stamps, Optional<TimeUnit> unit, Warnings warnings) {
    double seconds = unit.orElse(TimeUnit.SECONDS).seconds;
    if (unit.isEmpty() && areSpreadsheetDates(stamps)) {
      warnings.add("the times are taken for a spreadsheet's dates, which count days");
      return inferred(stamps, Optional.of(TimeUnit.DAYS), warnings);
    }
    StampedRate rate =
        stamps
            .rate(seconds)
            .orElseThrow(
                () -> new InvalidInputException("its times do not give a rate; give --rate"));
    double perMinute = rate.measuredHz() / TimeUnit.MINUTES.seconds;
    boolean mayBeMinutes =
        rate.hz() >= LEAST_HZ_FROM_MINUTES && Math.abs(perMinute - Math.rint(perMinute)) < 0.05;
    if (unit.isEmpty() && (!rate.isPossible() || rate.hz() < LEAST_HZ || mayBeMinutes)) {
      throw new InvalidInputException(
          "its times give "
              + StampedRate.text(rate.measuredHz())
              + " Hz if they are seconds; give --rate, or head the column with their unit, such as \"time (ms)\" or \"time (min)\"");
    }
    double hz = rate.adopt(warnings);
    return new Timing(hz, hz, seconds, Optional.of(rate));
  }

  /** Spreadsheets count days since 1900, which puts the years 1982 to 2064 in this range. */
  private static boolean areSpreadsheetDates(Stamps stamps) {
    return stamps.typical() > 30_000
        && stamps.typical() < 60_000
        && stamps.rate(TimeUnit.SECONDS.seconds).filter(rate -> rate.hz() > 1e6).isPresent();
  }

  private static Optional<TimeUnit> unitThatFits(Stamps stamps, double hz) {
    return Stream.of(TimeUnit.values())
        .filter(
            unit ->
                stamps
                    .rate(unit.seconds)
                    .filter(rate -> rate.given(hz).differenceFrom(hz) < MAX_DIFFERENCE_IN_A_UNIT)
                    .isPresent())
        .findFirst();
  }
}
