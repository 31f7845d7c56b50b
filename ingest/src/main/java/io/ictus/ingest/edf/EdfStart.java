package io.ictus.ingest.edf;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the start of a recording from a header. EDF+ gives the date twice: in the date field with a
 * two-digit year, and in the recording field with a four-digit one.
 */
final class EdfStart {
  private static final Pattern THREE_NUMBERS =
      Pattern.compile("\\D?(\\d\\d?)\\D\\D?".repeat(2) + "(\\d\\d?|yy)");
  private static final Pattern STARTDATE =
      Pattern.compile("(?i)Startdate +(\\d\\d?)-([a-z]{3})-(\\d{4})(?!\\d)");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  private EdfStart() {}

  /** Returns null if there is no valid date and time. Warnings never quote the recording field. */
  static @Nullable LocalDateTime of(
      String dateField, String timeField, String recordingField, List<String> warnings) {
    LocalDate brief = briefDate(dateField);
    LocalDate full = fullDate(recordingField);
    LocalDate date = brief == null ? full : brief;
    LocalTime time = time(timeField);
    if (date == null || time == null) {
      warnings.add("the header's start date or time is invalid");
      return null;
    }
    if (full == null) {
      return date.atTime(time);
    }
    if (brief == null && !dateField.endsWith("yy")) {
      warnings.add("the header's start date is invalid; its EDF+ Startdate is used");
    }
    if ((full.getYear() - date.getYear()) % 100 == 0
        && full.getMonth() == date.getMonth()
        && full.getDayOfMonth() == date.getDayOfMonth()) {
      return full.atTime(time);
    }
    warnings.add("the header's two dates differ; the start date is used, not the EDF+ Startdate");
    return date.atTime(time);
  }

  /** Two-digit years run from 1985 to 2084. */
  private static @Nullable LocalDate briefDate(String field) {
    Matcher date = THREE_NUMBERS.matcher(field);
    if (!date.matches() || field.endsWith("yy")) {
      return null;
    }
    int year = group(date, 3);
    return date(year + (year >= 85 ? 1900 : 2000), group(date, 2), group(date, 1));
  }

  private static @Nullable LocalDate fullDate(String field) {
    Matcher date = STARTDATE.matcher(field);
    return date.lookingAt()
        ? date(
            group(date, 3),
            MONTHS.indexOf(date.group(2).toLowerCase(Locale.ROOT)) + 1,
            group(date, 1))
        : null;
  }

  private static @Nullable LocalDate date(int year, int month, int day) {
    try {
      return LocalDate.of(year, month, day);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static @Nullable LocalTime time(String field) {
    Matcher time = THREE_NUMBERS.matcher(field);
    try {
      return time.matches() && !field.endsWith("yy")
          ? LocalTime.of(group(time, 1), group(time, 2), group(time, 3))
          : null;
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int group(Matcher matcher, int group) {
    return Integer.parseInt(matcher.group(group));
  }
}
