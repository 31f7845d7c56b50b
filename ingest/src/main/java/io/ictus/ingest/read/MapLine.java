package io.ictus.ingest.read;

import io.ictus.ingest.text.Cells;
import io.ictus.signal.montage.ChannelLabel;
import java.util.List;
import java.util.regex.Pattern;

/** The syntax of one line of a channel map. */
final class MapLine {
  private static final String DELIMITERS = "\t;=,";

  /** A pair with an equals sign. A tab or semicolon after it starts a comment, as in INI files. */
  private static final Pattern ASSIGNMENT = Pattern.compile("\\s*+[^\\t;=]++\\s*+=.*");

  private MapLine() {}

  /** The cells that are not empty, without any comment. */
  static List<String> cells(String line) {
    String text = line.substring(0, commentStart(line));
    char delimiter =
        ASSIGNMENT.matcher(text).matches()
            ? '='
            : (char) DELIMITERS.chars().filter(c -> text.indexOf(c) >= 0).findFirst().orElse(',');
    List<String> cells =
        Cells.split(text, delimiter).stream().filter(cell -> !cell.isEmpty()).toList();
    if (delimiter == '=' && cells.size() == 2) {
      String name = cells.get(1).split("[\t;]", 2)[0].replaceFirst(",$", "").strip();
      cells = name.isEmpty() ? cells.subList(0, 1) : List.of(cells.get(0), name);
    }
    return !cells.isEmpty() && cells.get(0).startsWith("#") ? List.of() : cells;
  }

  /** Whether a new name is an electrode followed by words that are not its reference. */
  static boolean hasRemark(String name) {
    String[] words = name.split("[\\s,(\\[]", 2);
    ChannelLabel whole = ChannelLabel.parse(name);
    return words.length > 1
        && ChannelLabel.parse(words[0]).isScalp()
        && !(whole.isScalp() && whole.hasKnownReference());
  }

  /** Within a channel's own label, as in "EEG #1", a mark starts a comment only before a space. */
  private static int commentStart(String line) {
    boolean quoted = false;
    boolean started = false;
    boolean inFirstCell = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      quoted ^= c == '"';
      if (!quoted
          && (c == '#' || line.startsWith("//", i))
          && (!inFirstCell || line.startsWith(" # ", i - 1))) {
        return i;
      }
      if (!quoted && DELIMITERS.indexOf(c) >= 0) {
        inFirstCell = false;
      } else if (!started && c != ' ') {
        started = true;
        inFirstCell = true;
      }
    }
    return line.length();
  }
}
