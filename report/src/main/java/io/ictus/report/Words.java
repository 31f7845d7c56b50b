package io.ictus.report;

import static j2html.TagCreator.bdi;

import j2html.tags.DomContent;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;

/** Writes numbers and users' text for the page, in the same way in every locale. */
final class Words {
  private static final int MAX_CHARACTERS = 400;

  /** These could hide text, or change the order in which its neighbours are shown. */
  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");

  private Words() {}

  /**
   * Returns a user's text as an element. Its direction of writing does not affect its neighbours.
   */
  static DomContent quoted(String text) {
    return bdi(plain(text, MAX_CHARACTERS));
  }

  /** Returns a user's text on one line. If it is too long, it ends in an ellipsis. */
  static String plain(String text, int most) {
    boolean cut = text.codePointCount(0, text.length()) > most;
    String kept = cut ? text.substring(0, text.offsetByCodePoints(0, most - 1)) + "…" : text;
    return CONTROL.matcher(kept).replaceAll(" ");
  }

  /** Returns a length in its two largest units. Only no time at all is {@code 0 s}. */
  static String duration(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 60) {
      return whole == 0 && seconds > 0 ? "under 1 s" : whole + " s";
    }
    return whole < 3600
        ? whole / 60 + " min" + (whole % 60 == 0 ? "" : " " + whole % 60 + " s")
        : whole / 3600 + " h" + (whole / 60 % 60 == 0 ? "" : " " + whole / 60 % 60 + " min");
  }

  /** Returns a share in per cent. It is cut and not rounded, so it never seems to reach a limit. */
  static String percent(double part, double whole) {
    double tenths = whole > 0 ? Math.floor(1000 * part / whole + 1e-9) : 0;
    return tenths == 0 && part > 0 ? "under 0.1 %" : number(tenths / 10, 1) + " %";
  }

  static String number(double value, int decimals) {
    return BigDecimal.valueOf(value)
        .setScale(decimals, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
