package io.ictus.ingest.text;

import io.ictus.ingest.read.Units;
import io.ictus.ingest.read.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what the comments and titles above a table state about its EEG. */
final class Preamble {
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)(?:sampl(?:e|ing)[ _]?(?:rate|frequency)(?: ?[(\\[]hz[)\\]])?|\\bfs|\\bsrate|\\bsfreq|\\btime(?=:\\d+hz))"
              + "\\W{1,5}(?:(?<thousands>[1-9]|[12]\\d|3[0-2])(?:[,'\u2019 \u00A0\u202F]|(?<=\\D\\d)\\.)"
              + "(?<rest>\\d{3}(?:[.,]\\d{1,9})?)(?!\\d| ?k)|(?<plain>\\d{1,6}(?:[.,]\\d+)?)\\s*(?<kilo>k)?)");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)(?:(?<!\\p{L})units?|\\b(?:values|data|amplitudes?|eeg)(?: are| is)? in)"
              + "[\\s:=,;\"'(\\[]{1,5}(\\p{L}{1,12})");
  private static final Pattern EEG = Pattern.compile("(?i)e[ex]g");
  private static final Pattern OTHER_SENSOR =
      Pattern.compile(
          "(?i)(?<!\\p{L})(?:accel|gyro|magnet|(?:acc|imu|motion|aux|auxiliary|ppg|spo2|e[ckmo]g"
              + "|resp|respiration|temp|temperature|audio|video|battery|impedance)(?!\\p{L}))");
  private static final int CLAUSE_LENGTH = 40;

  private Preamble() {}

  /** No EEG has a rate of 1 Hz, so "1,000" and "1.024" group thousands, and "250,000" does not. */
  static OptionalDouble rateHz(String text, Warnings warnings) {
    return stated(text, RATE, rate -> Optional.of(hz(rate)), "rate", warnings)
        .map(OptionalDouble::of)
        .orElse(OptionalDouble.empty());
  }

  /** Returns an empty string if no unit of voltage is stated. */
  static String unit(String text, Warnings warnings) {
    return stated(
            text,
            UNIT,
            unit ->
                Optional.of(unit.group(1)).filter(name -> Units.microvoltsPer(name).isPresent()),
            "unit",
            warnings)
        .orElse("");
  }

  private static double hz(Matcher rate) {
    String plain = rate.group("plain");
    return new Decimals()
            .parse(plain == null ? rate.group("thousands") + rate.group("rest") : plain)
        * (rate.group("kilo") == null ? 1 : 1000);
  }

  /** A statement that names the EEG wins, and one that names another sensor does not count. */
  private static <T> Optional<T> stated(
      String text,
      Pattern statement,
      Function<Matcher, Optional<T>> value,
      String option,
      Warnings warnings) {
    List<T> ofEeg = new ArrayList<>();
    List<T> general = new ArrayList<>();
    for (Matcher match = statement.matcher(text); match.find(); ) {
      String clause = clause(text, match);
      if (EEG.matcher(clause).find()) {
        value.apply(match).ifPresent(ofEeg::add);
      } else if (!OTHER_SENSOR.matcher(clause).find()) {
        value.apply(match).ifPresent(general::add);
      }
    }
    List<T> values = ofEeg.isEmpty() ? general : ofEeg;
    if (values.stream().distinct().count() > 1) {
      warnings.add(
          "the file states more than one %1$s; the first, %2$s, counts unless --%1$s gives another"
              .formatted(option, values.get(0)));
    }
    return values.stream().findFirst();
  }

  /** A statement with the words before it in its clause, and any remark in brackets after it. */
  private static String clause(String text, Matcher match) {
    String before = text.substring(Math.max(0, match.start() - CLAUSE_LENGTH), match.start());
    String after =
        text.substring(match.end(), Math.min(text.length(), match.end() + CLAUSE_LENGTH));
    return before.replaceFirst("(?s).*[\\n,;|]", "")
        + match.group()
        + (after.matches("(?is)(hz)? ?\\(.*") && !match.group().endsWith("\n")
            ? after.replaceFirst("(?s)[)\\n].*", "")
            : "");
  }
}
