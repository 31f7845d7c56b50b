package io.ictus.signal.montage;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The ways in which a label is written: decorations, a channel number, an electrode, a separator
 * and a reference. Only the electrode is required.
 */
final class LabelGrammar {
  static final String UNNAMED_REFERENCE = "REF";

  /** Ends the label of a channel that is on the scalp, whatever the other labels suggest. */
  static final String SCALP_MARK = "(scalp)";

  /** A longer label is not parsed, which bounds the time that the patterns take. */
  private static final int MAX_LENGTH = 128;

  private static final String UNIT = "(?:[UMN\u039C]|MICRO|MILLI)?V(?:OLTS?)?";
  private static final String CHANNEL = "(?:CH(?:AN(?:NEL)?)?[ _.#-]*|#)";
  private static final Pattern DASH = Pattern.compile("[\\p{Pd}\u2212]");
  private static final Pattern BLANK = Pattern.compile("[\\s\\p{Z}\\p{C}]+");
  private static final Pattern ENCLOSED =
      Pattern.compile("^(?:['`\u2018](.*)['`\u2019]|[(\\[<{]([^()\\[\\]]*)[)\\]>}])$");
  private static final Pattern PREFIX =
      Pattern.compile("^(?:(?:EEG|POL|RAW)[ _:./-]*(?=[\\w(\\[#])){1,3}");
  private static final Pattern SUFFIX =
      Pattern.compile(
          "(?:[\"\u201C\u201D.,_ ]|[(\\[] ?(?:%1$s|SCALP|EEG|%2$s?\\d+) ?[)\\]]|[(\\[][UM\u039C]?V?|[ _/,](?:%1$s|EEG|RAW))$"
              .formatted(UNIT, CHANNEL));

  /** A number, a separator and the rest, as in "01 F3" and "Ch1: F3". */
  private static final Pattern NUMBERED =
      Pattern.compile("(" + CHANNEL + "?\\d{1,3})([ _:.)=/-]+)([A-Z].*)");

  /** An input's name and then its electrode, as in "Ch1 (F3)" and "E22 [Fp1]". */
  private static final Pattern BRACKETED =
      Pattern.compile("((?:" + CHANNEL + "|[A-Z]{0,3} ?)\\d{1,3}) ?[(\\[]([A-Z].*?)[)\\]](.*)");

  private static final Pattern ELECTRODE_FIRST =
      Pattern.compile("(%s|%s|0[12])(?![0-9'])(.*)".formatted(Electrodes.SCALP, Electrodes.EAR));
  private static final Pattern JOINED_CONTACTS = Pattern.compile("(([A-Z]+)\\d+)[ _:/]?(\\2\\d+)");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[-_:/\\\\ .,;|~+&<>()\\[\\]]+");
  private static final Pattern FILLER = Pattern.compile("|EEG|POL|RAW|VS");

  private LabelGrammar() {}

  /** The label in upper case with plain dashes and spaces, less its prefix, quotes and unit. */
  static String bare(String label) {
    if (label.length() > MAX_LENGTH) {
      return label.strip().toUpperCase(Locale.ROOT);
    }
    String text = Normalizer.normalize(label, Normalizer.Form.NFKC).toUpperCase(Locale.ROOT);
    text = BLANK.matcher(DASH.matcher(text).replaceAll("-")).replaceAll(" ");
    for (String before = ""; !text.equals(before); ) {
      before = text;
      text = text.replaceFirst("^[\"\u201C\u201D ]+", "");
      text = ENCLOSED.matcher(text).replaceFirst("$1$2");
      text = SUFFIX.matcher(text).replaceFirst("");
      text = PREFIX.matcher(text).replaceFirst("");
    }
    return text;
  }

  /** What follows the channel number at the start of a bare label, if there is one. */
  static Optional<String> afterNumber(String bare) {
    if (bare.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    Matcher bracketed = BRACKETED.matcher(bare);
    if (bracketed.matches() && !Electrodes.isScalp(bracketed.group(1))) {
      return Optional.of(bare(bracketed.group(2) + bracketed.group(3)));
    }
    Matcher numbered = NUMBERED.matcher(bare);
    return numbered.matches() ? Optional.of(bare(numbered.group(3))) : Optional.empty();
  }

  /**
   * Drops a channel number where one label is enough to tell that it is one. It is not in "Ch1-Cz"
   * or "01:M2", whose second part may be a reference.
   */
  static String withoutNumber(String bare) {
    Matcher numbered = NUMBERED.matcher(bare);
    boolean mayBeReference =
        numbered.matches()
            && (numbered.group(2).equals("-")
                || (Electrodes.isReference(words(numbered.group(3)))
                    && !Electrodes.isScalp(words(numbered.group(3)).get(0))));
    return mayBeReference ? bare : afterNumber(bare).orElse(bare);
  }

  /**
   * Splits a bare label, and keeps its names as they are written. Any reference may follow a dash
   * or a colon. After another separator, or none, it must be a known one, so that a column such as
   * "F3_alpha" is not taken for F3.
   */
  static ChannelLabel split(String bare) {
    if (bare.length() > MAX_LENGTH) {
      return new ChannelLabel(bare, UNNAMED_REFERENCE);
    }
    Matcher first = ELECTRODE_FIRST.matcher(bare);
    if (first.matches()) {
      String rest = first.group(2);
      boolean dashed = rest.matches("[. ]*[-:].*");
      if (dashed || (!rest.matches(" ?[+&].*") && Electrodes.isReference(words(rest)))) {
        String reference = reference(rest);
        // "T3/T7" gives one electrode's two names.
        boolean alias =
            !reference.equals(first.group(1))
                && Electrodes.modern(reference).equals(Electrodes.modern(first.group(1)));
        return new ChannelLabel(first.group(1), alias ? UNNAMED_REFERENCE : reference);
      }
    }
    Matcher contacts = JOINED_CONTACTS.matcher(bare);
    if (contacts.matches()) {
      return new ChannelLabel(contacts.group(1), contacts.group(3));
    }
    String[] parts = bare.split("[-:]", 2);
    return new ChannelLabel(parts[0].strip(), reference(parts.length > 1 ? parts[1] : ""));
  }

  private static String reference(String text) {
    // Exporters tell a repeated label apart with a number, as in "T8-P8-1".
    List<String> words = words(text.replaceFirst("(?<=\\w)[-.]\\d$", ""));
    if (words.size() == 3
        && words.get(0).equals(words.get(2))
        && Electrodes.isOnHead(words.get(1))) {
      // "Fp1-Ref-F7-Ref" is the difference of two channels with one reference.
      return words.get(1);
    }
    if (words.size() == 2 && words.contains(UNNAMED_REFERENCE)) {
      String other = words.get(1 - words.indexOf(UNNAMED_REFERENCE));
      if (Electrodes.isOnHead(other)) {
        return other;
      }
    }
    return words.isEmpty() ? UNNAMED_REFERENCE : String.join(" ", words);
  }

  private static List<String> words(String text) {
    return BETWEEN_WORDS
        .splitAsStream(text)
        .map(word -> word.replaceFirst("^EEG", ""))
        .filter(FILLER.asMatchPredicate().negate())
        .toList();
  }
}
