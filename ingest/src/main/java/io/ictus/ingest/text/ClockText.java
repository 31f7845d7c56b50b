package io.ictus.ingest.text;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell that spells a time of day or an elapsed time, taken apart.
 *
 * @param date the text around the time, which is empty if there is none
 * @param seconds since midnight, or since the start
 * @param offsetSeconds how far the clock is ahead of UTC, or NaN if the cell does not say
 * @param cycleSeconds after how long such a time starts again from zero
 */
record ClockText(String date, double seconds, double offsetSeconds, double cycleSeconds) {
  static final int HOUR = 3600;
  static final int DAY = 24 * HOUR;

  private static final int MAX_LENGTH = 80;
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(?<![\\d:])(\\d{1,6}):(\\d\\d?)(?::(\\d\\d?))?(?:[.,:](\\d{1,18}))?"
              + "(?:[ \u202f]?([ap])\\.?m\\b\\.?)?"
              + " ?(?:(z|utc|gmt)(?![a-z]))?(?:([-+])(\\d\\d?):?(\\d\\d)?(?![\\d/.-]))?"
              + "(?: ?\\(?(?!jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{2,5}\\)?$|\\[[\\w/+-]+]$)?");
  private static final Pattern DAYS = Pattern.compile("(?i)(\\d{1,6})(?: ?d(?:ays?)?,? ?\\+?|\\.)");
  private static final Pattern ISO_DURATION =
      Pattern.compile("P(?:(\\d{1,6})D)?T(?:(\\d{1,6})H)?(?:(\\d{1,6})M)?(?:(\\d+(?:\\.\\d+)?)S)?");
  private static final Pattern EDGES = Pattern.compile("^[\\s,'\\[]+|[\\s,'\\]_T-]+$");

  /** Returns null if the cell is no such time. */
  static @Nullable ClockText of(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return null;
    }
    if (cell.indexOf(':') < 0) {
      return cell.startsWith("P") ? duration(cell) : null;
    }
    Matcher time = TIME.matcher(cell);
    if (!time.find() || number(time, 2) >= 60 || number(time, 3) > 60) {
      return null;
    }
    String around = cell.substring(0, time.start()) + " " + cell.substring(time.end());
    String date = EDGES.matcher(around).replaceAll("");
    Matcher days = DAYS.matcher(date);
    boolean elapsed = days.matches();
    if (!elapsed && !date.isEmpty() && !Dates.isDate(date)) {
      return null;
    }
    double fraction = time.group(4) == null ? 0 : Double.parseDouble("." + time.group(4));
    if (time.group(3) == null && date.isEmpty() && time.group(5) == null) {
      return new ClockText("", number(time, 1) * 60 + number(time, 2) + fraction, Double.NaN, HOUR);
    }
    double hours = number(time, 1);
    if (time.group(5) != null) {
      hours = hours % 12 + (time.group(5).toLowerCase(Locale.ROOT).equals("p") ? 12 : 0);
    }
    double seconds = hours * HOUR + number(time, 2) * 60 + number(time, 3) + fraction;
    return elapsed
        ? new ClockText("", number(days, 1) * DAY + seconds, 0, Double.POSITIVE_INFINITY)
        : new ClockText(date, seconds, offset(time), DAY);
  }

  private static double offset(Matcher time) {
    if (time.group(7) == null) {
      return time.group(6) == null ? Double.NaN : 0;
    }
    return (time.group(7).equals("-") ? -1 : 1) * (number(time, 8) * HOUR + number(time, 9) * 60);
  }

  private static @Nullable ClockText duration(String cell) {
    Matcher parts = ISO_DURATION.matcher(cell);
    if (!parts.matches() || cell.endsWith("T")) {
      return null;
    }
    double seconds =
        number(parts, 1) * DAY + number(parts, 2) * HOUR + number(parts, 3) * 60 + number(parts, 4);
    return new ClockText("", seconds, 0, Double.POSITIVE_INFINITY);
  }

  private static double number(Matcher matcher, int group) {
    return matcher.group(group) == null ? 0 : Double.parseDouble(matcher.group(group));
  }
}
