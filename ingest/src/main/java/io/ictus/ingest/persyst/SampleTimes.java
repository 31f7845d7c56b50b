package io.ictus.ingest.persyst;

import io.ictus.ingest.binary.Segments;
import io.ictus.ingest.read.Warnings;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The clock of a recording: its date, and the time of day at some of its samples. */
final class SampleTimes {
  private static final double DAY_SECONDS = 86_400;
  private static final double LEAST_PAUSE_SECONDS = 0.1;

  /** By how much an amplifier's clock may differ from the computer's. */
  private static final double MAX_DRIFT = 2e-4;

  /** With slashes the month comes first, unless that gives no date. */
  private static final List<String> DATE_PATTERNS =
      List.of("uuuu.M.d", "uuuu-M-d", "uuuu/M/d", "M/d/uuuu", "d/M/uuuu", "d-M-uuuu", "d.M.uuuu");

  /** Two-digit years run from 1985 to 2084, as in EDF. */
  private static final int FIRST_SHORT_YEAR = 85;

  private final NavigableMap<Long, Double> secondsBySample = new TreeMap<>();
  private final LayFile lay;
  private final Warnings warnings;

  SampleTimes(LayFile lay, Warnings warnings) {
    this.lay = lay;
    this.warnings = warnings;
    for (String line : lay.lines("SampleTimes")) {
      String[] parts = line.split("=", 2);
      double sample = LayFile.parse(parts[0]);
      double seconds = parts.length == 2 ? LayFile.parse(parts[1]) : Double.NaN;
      if (sample >= 0 && !Double.isNaN(seconds)) {
        secondsBySample.put((long) sample, seconds);
      } else {
        warnings.add("a line of [SampleTimes] is not understood, so a pause may be missed");
      }
    }
  }

  /** Divides rows that start at a position in the file. A clip keeps stamps beyond its end. */
  Segments segments(double rateHz, long position, int rowBytes, long samples) {
    Segments segments = new Segments(rateHz);
    boolean whole = secondsBySample.values().stream().allMatch(seconds -> seconds % 1 == 0);
    long from = 0;
    double pause = 0;
    for (Map.Entry<Long, Double> stamp : secondsBySample.headMap(samples).entrySet()) {
      Map.Entry<Long, Double> earlier = secondsBySample.lowerEntry(stamp.getKey());
      if (earlier == null) {
        continue;
      }
      double counted = (stamp.getKey() - earlier.getKey()) / rateHz;
      double late = stamp.getValue() - earlier.getValue() - counted;
      if (late < -DAY_SECONDS / 2 && stamp.getValue() < DAY_SECONDS) {
        // The stamps started again at midnight.
        late -= DAY_SECONDS * Math.floor((late + 3600) / DAY_SECONDS);
      }
      double error = Math.max(whole ? 0.999 : LEAST_PAUSE_SECONDS, MAX_DRIFT * counted);
      double next = Segments.pause(late, error, warnings);
      if (next > 0) {
        segments.add(position + from * rowBytes, stamp.getKey() - from, pause);
        from = stamp.getKey();
        pause = next;
      }
    }
    segments.add(position + from * rowBytes, samples - from, pause);
    return segments;
  }

  /** The first stamp adds its fraction of a second, if it agrees with the time of the test. */
  Optional<LocalDateTime> start() {
    String date = withCentury(lay.text("Patient", "TestDate"));
    String time = lay.text("Patient", "TestTime").replaceFirst("^(\\d+)\\.(\\d+)\\.", "$1:$2:");
    if (date.isEmpty() || time.isEmpty()) {
      return Optional.empty();
    }
    for (String datePattern : DATE_PATTERNS) {
      for (String timePattern : List.of(" H:mm:ss[.SSS]", " h:mm:ss a")) {
        Optional<LocalDateTime> start = parse(date + " " + time, datePattern + timePattern);
        if (start.isPresent()) {
          double fraction =
              secondsBySample.getOrDefault(0L, -1.0) - start.get().toLocalTime().toSecondOfDay();
          return fraction >= 0 && fraction < 1
              ? Optional.of(start.get().withNano(0).plusNanos(1000 * Math.round(fraction * 1e6)))
              : start;
        }
      }
    }
    warnings.add("TestDate or TestTime is not understood, so the start is not known");
    return Optional.empty();
  }

  private static String withCentury(String date) {
    if (!date.matches("\\d{1,2}/\\d{1,2}/\\d{2}")) {
      return date;
    }
    int at = date.length() - 2;
    int year = Integer.parseInt(date.substring(at));
    return date.substring(0, at) + (year + (year >= FIRST_SHORT_YEAR ? 1900 : 2000));
  }

  private static Optional<LocalDateTime> parse(String text, String pattern) {
    try {
      return Optional.of(LocalDateTime.parse(text, DateTimeFormatter.ofPattern(pattern, Locale.US)))
          .filter(time -> time.getYear() > 0 && time.getYear() <= 9999);
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
