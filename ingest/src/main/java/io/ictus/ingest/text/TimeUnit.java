package io.ictus.ingest.text;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The units of a time column that holds numbers. */
enum TimeUnit {
  SECONDS(1, "s|secs?|seconds?|sek"),
  MILLISECONDS(1e-3, "ms|msecs?|millis|milli[ -]?sec(ond)?s?"),
  MICROSECONDS(1e-6, "[uµμ]s|[uµμ]secs?|micros|micro[ -]?sec(ond)?s?"),
  NANOSECONDS(1e-9, "ns|nsecs?|nanos|nano[ -]?sec(ond)?s?"),
  MINUTES(60, "mins?|minutes?"),
  HOURS(3600, "h|hrs?|hours?"),
  DAYS(86_400, "d|days?");

  final double seconds;
  private final Pattern spellings;

  TimeUnit(double seconds, String spellings) {
    this.seconds = seconds;
    this.spellings = Pattern.compile("(?iu)(in )?(" + spellings + ")\\.?");
  }

  static Optional<TimeUnit> named(String name) {
    return Stream.of(values()).filter(unit -> unit.spellings.matcher(name).matches()).findFirst();
  }

  /** Returns the unit in which a number is a recent time, counted since 1970. */
  static Optional<TimeUnit> ofEpochTime(double time) {
    return Stream.of(SECONDS, MILLISECONDS, MICROSECONDS, NANOSECONDS)
        .filter(unit -> time * unit.seconds > 6e8 && time * unit.seconds < 5e9)
        .findFirst();
  }
}
