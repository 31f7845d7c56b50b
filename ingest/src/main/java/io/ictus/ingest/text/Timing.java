package io.ictus.ingest.text;

import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Infers a table's sampling rate, the unit of its time column and the step of its sample counter,
 * from one pass over the rows.
 */
final class Timing {
  private static final int SPAN_ROWS = 256;

  /**
   * The relative error allowed for an amplifier's clock. A measured rate this close to a whole
   * number is rounded to it, since nominal rates are mostly whole.
   */
  private static final double CLOCK_ERROR = 0.0015;

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(\\d{4}-\\d\\d-\\d\\d)[ T])?(\\d\\d?):(\\d\\d):(\\d\\d(?:[.,]\\d{1,9})?)(?:Z|[-+]\\d\\d:?\\d\\d)?");
  private static final int COUNTER_RANGE = 256;

  private final DoubleStream.Builder spans = DoubleStream.builder();
  private final long[] counterSteps = new long[COUNTER_RANGE];
  private long rows;
  private double firstTime = Double.NaN;
  private long firstTimedRow;
  private long latestTimedRow;
  private double spanStart;
  private double latestTime;
  private int latestCounter;
  private double secondsPerUnit = Double.NaN;
  private int counterStep;

  /** Parses a number, or converts a time of day, with or without a date, to seconds. */
  static double parse(String cell, Decimals decimals) {
    Matcher clock = CLOCK.matcher(cell);
    if (!clock.matches()) {
      return decimals.parse(cell);
    }
    try {
      long day = clock.group(1) == null ? 0 : LocalDate.parse(clock.group(1)).toEpochDay();
      return day * 86_400.0
          + Integer.parseInt(clock.group(2)) * 3600
          + Integer.parseInt(clock.group(3)) * 60
          + new Decimals().parse(clock.group(4));
    } catch (DateTimeException e) {
      throw new InvalidInputException("\"" + cell + "\" is not a time", e);
    }
  }

  /** Records a row of the first pass. The time is NaN if the row has none. */
  void addRow(double time, int counter) {
    if (rows > 0) {
      counterSteps[Math.floorMod(counter - latestCounter, COUNTER_RANGE)]++;
    }
    if (rows % SPAN_ROWS == 0) {
      spans.add(rows == 0 ? Double.NaN : time - spanStart);
      spanStart = time;
    }
    if (Double.isFinite(time)) {
      if (Double.isNaN(firstTime)) {
        firstTime = time;
        firstTimedRow = rows;
      }
      latestTime = time;
      latestTimedRow = rows;
    }
    latestCounter = counter;
    rows++;
  }

  long rows() {
    return rows;
  }

  /**
   * Ends the first pass and returns the rate. A rate that the user or the file states takes
   * precedence over the time column.
   */
  double resolveRateHz(OptionalDouble knownHz, Columns columns, Warnings warnings) {
    // Cyton boards count in ones or twos. Other counters are not understood, and are ignored.
    counterStep =
        IntStream.of(1, 2)
            .filter(step -> counterSteps[step] >= 0.9 * rows && knownHz.orElse(0) != 200)
            .findAny()
            .orElse(0);
    double period = period();
    if (knownHz.isPresent()) {
      if (!(knownHz.getAsDouble() > 0)) {
        throw new InvalidInputException("the file states a rate of 0; give --rate");
      }
      secondsPerUnit =
          DoubleStream.of(1, 1e-3, 1e-6)
              .filter(scale -> Math.abs(period * scale * knownHz.getAsDouble() - 1) < 0.05)
              .findAny()
              .orElse(Double.NaN);
      if (columns.time >= 0 && Double.isNaN(secondsPerUnit)) {
        warnings.add(
            "the time column does not fit a rate of "
                + knownHz.getAsDouble()
                + " Hz, and is ignored");
      }
      return knownHz.getAsDouble();
    }
    secondsPerUnit =
        columns.timeUnit.matches("(?i)[uµμ]s") || firstTime > 1e14
            ? 1e-6
            : columns.timeUnit.equalsIgnoreCase("ms") || firstTime > 1e11 ? 1e-3 : 1;
    double rate = 1 / (period * secondsPerUnit);
    if (!(rate > 1.5 && Double.isFinite(rate)) || (rate < 16 && columns.timeUnit.isEmpty())) {
      throw new InvalidInputException(
          columns.time < 0
              ? "the file has neither a time column nor a stated rate; give --rate"
              : "its times do not give a sampling rate in seconds; give --rate, or head the column \"time (ms)\" if that is their unit");
    }
    return Math.abs(Math.rint(rate) / rate - 1) <= CLOCK_ERROR
        ? Math.rint(rate)
        : Math.rint(rate * 1000) / 1000;
  }

  /** Converts a value of the time column to seconds. Returns NaN if that column is unusable. */
  double seconds(double time) {
    return time * secondsPerUnit;
  }

  /** How many samples are missing between two values of the counter. */
  int lostSamples(int before, int now) {
    return counterStep == 0
        ? 0
        : Math.max(0, Math.floorMod(now - before, COUNTER_RANGE) / counterStep - 1);
  }

  /**
   * The time between samples, in the time column's unit. It is averaged over spans of rows, leaving
   * out spans that contain a gap or a clock jump.
   */
  private double period() {
    double[] sorted = spans.build().filter(span -> span > 0).sorted().toArray();
    if (sorted.length == 0) {
      return (latestTime - firstTime) / (latestTimedRow - firstTimedRow);
    }
    double median = sorted[(sorted.length - 1) / 2];
    return Arrays.stream(sorted)
            .filter(span -> Math.abs(span / median - 1) < 0.2)
            .average()
            .orElse(median)
        / SPAN_ROWS;
  }
}
