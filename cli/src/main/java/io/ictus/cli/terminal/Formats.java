package io.ictus.cli.terminal;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.apiguardian.api.API;

/** Formats numbers for display, in the same way in every locale. */
@API(status = INTERNAL)
public final class Formats {
  private Formats() {}

  /** Formats seconds as hours, minutes and seconds, such as {@code 0:02:05}. */
  public static String clock(double seconds) {
    long whole = (long) Math.abs(seconds);
    return String.format(
        Locale.ROOT,
        "%s%d:%02d:%02d",
        seconds < 0 ? "-" : "",
        whole / 3600,
        whole / 60 % 60,
        whole % 60);
  }

  /** Formats a value to at most five significant digits, with no trailing zeros. */
  public static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(5)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Formats a count with its noun, such as {@code 1 alert} or {@code 2 alerts}. */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
