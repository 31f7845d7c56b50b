package io.ictus.ingest.text;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads dates in their usual spellings, without deciding whether the day or the month is first. */
final class Dates {
  private static final int MAX_LENGTH = 40;
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)'?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
              + "(?:(\\d{1,4}|[a-z]{3,9})[-/. ]{1,2}(\\d\\d?|[a-z]{3,9})[-/., ]{1,3}(\\d{1,4})\\.?"
              + "|(\\d{4})(\\d\\d)(\\d\\d))'?");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  private Dates() {}

  static boolean isDate(String text) {
    return !readings(text).isEmpty();
  }

  /**
   * Returns the dates that a text may mean: none if it is no date, and otherwise one for each order
   * of year, month and day in which it is valid.
   */
  static List<LocalDate> readings(String text) {
    List<LocalDate> dates = new ArrayList<>();
    Matcher date = DATE.matcher(text);
    if (text.length() > MAX_LENGTH || !date.matches()) {
      return dates;
    }
    int from = date.group(1) == null ? 4 : 1;
    String first = date.group(from);
    String second = date.group(from + 1);
    String third = date.group(from + 2);
    add(dates, first, second, third);
    add(dates, third, second, first);
    add(dates, third, first, second);
    return dates;
  }

  private static void add(List<LocalDate> dates, String year, String month, String day) {
    if (!isDigits(year) || !isDigits(day) || year.length() % 2 != 0 || day.length() > 2) {
      return;
    }
    int monthNumber =
        isDigits(month)
            ? Integer.parseInt(month)
            : MONTHS.indexOf(month.substring(0, 3).toLowerCase(Locale.ROOT)) + 1;
    if (monthNumber >= 1 && monthNumber <= MONTHS.size()) {
      YearMonth in =
          YearMonth.of(Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0), monthNumber);
      if (in.isValidDay(Integer.parseInt(day))) {
        dates.add(in.atDay(Integer.parseInt(day)));
      }
    }
  }

  private static boolean isDigits(String part) {
    return Character.isDigit(part.charAt(0));
  }
}
