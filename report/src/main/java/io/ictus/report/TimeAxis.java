package io.ictus.report;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Turns the seconds of a report's axis into the times that a reader sees. */
@API(status = INTERNAL)
public final class TimeAxis {
  private static final DateTimeFormatter TIME = pattern("HH:mm:ss");
  private static final DateTimeFormatter DAY = pattern("d MMM");
  private static final DateTimeFormatter DATE = pattern("d MMM uuuu");

  /** Added to a second of the axis, this gives seconds since 1970, or since the start. */
  private final double shift;

  private final @Nullable ZoneId zone;
  private final String description;

  private TimeAxis(double shift, @Nullable ZoneId zone, String description) {
    this.shift = shift;
    this.zone = zone;
    this.description = description;
  }

  /**
   * For a recording that begins at a second of the axis. Without a start, it shows elapsed time.
   */
  public static TimeAxis ofRecording(long atSecond, Optional<LocalDateTime> start) {
    return start
        .map(
            time ->
                new TimeAxis(
                    time.toInstant(ZoneOffset.UTC).toEpochMilli() / 1000.0 - atSecond,
                    ZoneOffset.UTC,
                    "The recorder's clock, as the recording states it"))
        .orElseGet(
            () ->
                new TimeAxis(
                    (double) -atSecond,
                    null,
                    "Time elapsed (+h:mm:ss), since the recording states no start time"));
  }

  /** For an axis whose second 0 lies this many seconds after the start of 1970. */
  public static TimeAxis ofWallClock(long epochSecond, ZoneId zone) {
    return new TimeAxis((double) epochSecond, zone, "Clock time in " + zone.getId());
  }

  String description() {
    return description;
  }

  /**
   * Returns a time such as {@code 03:20:15}. One that the end of summer time repeats has its
   * offset.
   */
  String time(double second) {
    if (zone == null) {
      long whole = (long) Math.abs(second + shift);
      return String.format(
          Locale.ROOT,
          "%s%d:%02d:%02d",
          second + shift < 0 ? "−" : "+",
          whole / 3600,
          whole / 60 % 60,
          whole % 60);
    }
    ZonedDateTime time = at(second, zone);
    boolean repeated = zone.getRules().getValidOffsets(time.toLocalDateTime()).size() > 1;
    return TIME.format(time) + (repeated ? " " + time.getOffset() : "");
  }

  /** Returns a day such as {@code 3 Feb}, or an empty text on an axis of elapsed time. */
  String day(double second) {
    return zone == null ? "" : DAY.format(at(second, zone));
  }

  String dayAndTime(double second) {
    return (day(second) + " " + time(second)).strip();
  }

  String dateAndTime(double second) {
    return zone == null ? time(second) : DATE.format(at(second, zone)) + " " + time(second);
  }

  /** Returns a tick's label, which has seconds only if the ticks are less than a minute apart. */
  String tick(double second, long stepSeconds) {
    String time = time(second).split(" ", -1)[0];
    return stepSeconds < 60 ? time : time.substring(0, time.length() - 3);
  }

  /** Returns the seconds in a span at which the clock shows a multiple of a step. */
  List<Double> ticks(Span span, long stepSeconds) {
    // Every zone's offset is a multiple of a quarter of an hour, so these candidates miss no tick.
    long stride = BigInteger.valueOf(stepSeconds).gcd(BigInteger.valueOf(900)).longValue();
    List<Double> ticks = new ArrayList<>();
    for (long time = stride * (long) Math.ceil((span.from() + shift) / stride);
        time - shift <= span.to();
        time += stride) {
      long offset =
          zone == null
              ? 0
              : zone.getRules().getOffset(Instant.ofEpochSecond(time)).getTotalSeconds();
      if ((time + offset) % stepSeconds == 0) {
        ticks.add(time - shift);
      }
    }
    return ticks;
  }

  private ZonedDateTime at(double second, ZoneId in) {
    // The millisecond keeps a tick from being rounded down to the second before it.
    return Instant.ofEpochSecond((long) Math.floor(second + shift + 1e-3)).atZone(in);
  }

  private static DateTimeFormatter pattern(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
  }
}
