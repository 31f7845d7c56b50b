package io.ictus.ingest.text;

import io.ictus.ingest.read.Units;
import io.ictus.signal.montage.ChannelLabel;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A column's heading, apart from its unit.
 *
 * @param unit empty if neither the heading nor a row of units gives one
 */
record Heading(String label, String unit) {
  private static final int MAX_LENGTH = 200;
  private static final Pattern BRACKETED_UNIT =
      Pattern.compile("(.*?)[\\s_]*[(\\[{]([^()\\[\\]]*)[)\\]}]");
  private static final Pattern TRAILING_UNIT =
      Pattern.compile("(?i)(.+?)(?:[ _]in[ _]|[ _/,]+)(\\p{L}{2,12})");
  private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(?:(?:elapsed|rel(?:ative)?|abs(?:olute)?|unix|posix|epoch|lsl|utc|local|system|device"
              + "|sample|recording|clock|date|original)[ _.-]?)*"
              + "(?:ts|t|time(?:[ _.-]?stamps?|s)?|zeit(?:stempel)?|temps|tiempo|tempo|tijd|elapsed)"
              + "(?:[ _.-]?(?:elapsed|unix|utc|local))?"
              + "(?::\\d.*|(?:[ _]in[ _]|[ _/.,]+)(\\p{L}+)\\.?|(s|sec|[muµn]s))?");
  private static final Pattern UNIT_ALONE =
      Pattern.compile("(?i)ms|(m|milli|micro|nano)?sec(ond)?s?|millis|minutes|hours");
  private static final Pattern COUNTER =
      Pattern.compile(
          "(?i)(samples?|index|idx|counter|count|cnt|ctr|n|row|epoch|packet|pkt|package|frame|seq(uence)?)"
              + "([ _]?(index|idx|id|num(ber)?|n[or]\\.?|count(er)?|#))?|unnamed: \\d+|#|");
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)(?:ch(?:an(?:nel)?)?|eeg)[ _-]?\\d+");
  private static final Pattern MARKER =
      Pattern.compile("(?i)(marker|event|trigger|stim|annotation).*|elements");

  static Heading of(String cell, String unitBelow) {
    if (cell.length() > MAX_LENGTH) {
      return new Heading(cell.substring(0, MAX_LENGTH), unitBelow);
    }
    String text = cell.replaceFirst("^'(.*)'$", "$1").replace('\uFF08', '(').replace('\uFF09', ')');
    Matcher bracketed = BRACKETED_UNIT.matcher(text);
    if (bracketed.matches()) {
      Heading inside = of(bracketed.group(2).strip(), unitBelow);
      return inside.isElectrode() || inside.isNumbered()
          ? new Heading((bracketed.group(1) + " (" + inside.label + ")").strip(), inside.unit)
          : new Heading(bracketed.group(1), bracketed.group(2).strip());
    }
    Matcher trailing = TRAILING_UNIT.matcher(text);
    return trailing.matches() && Units.microvoltsPer(trailing.group(2)).isPresent()
        ? new Heading(trailing.group(1), trailing.group(2))
        : new Heading(text, unitBelow);
  }

  boolean isTime() {
    Matcher time = TIME.matcher(label);
    return time.matches()
        ? time.group(1) == null || TimeUnit.named(time.group(1)).isPresent()
        : UNIT_ALONE.matcher(label).matches();
  }

  /** The unit of time that the heading names anywhere. */
  Optional<TimeUnit> timeUnit() {
    Matcher time = TIME.matcher(label);
    String joined = time.matches() && time.group(2) != null ? time.group(2) : "";
    return Stream.concat(Stream.of(unit, joined), WORD_BREAK.splitAsStream(label))
        .flatMap(word -> TimeUnit.named(word).stream())
        .findFirst();
  }

  boolean isDate() {
    return label.matches("(?i)date|datum|day");
  }

  boolean isCounter() {
    return COUNTER.matcher(label).matches();
  }

  boolean isMarker() {
    return MARKER.matcher(label).matches();
  }

  boolean isElectrode() {
    return ChannelLabel.parse(label).isOnHead();
  }

  /** Whether it is a channel's number, such as "ch2" or "EEG 2". */
  boolean isNumbered() {
    return NUMBERED.matcher(label).matches();
  }

  /** What headings that differ only in a number share. All electrodes are of one family. */
  String family() {
    return isElectrode() ? "electrode #" : label.toLowerCase(Locale.ROOT).replaceAll("\\d+", "#");
  }
}
