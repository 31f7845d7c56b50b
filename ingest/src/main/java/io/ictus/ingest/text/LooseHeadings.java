package io.ictus.ingest.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds headings that are not simply the row above the samples: those in a comment, as NumPy writes
 * them, those above a rule or a title, and those that leave out a first column, as R writes them.
 */
final class LooseHeadings {
  private static final Pattern COMMENT_START =
      Pattern.compile("(?i)^\\s*[#%]+\\s*(?:(?:columns?|fields?|channels?)\\s*[:=]\\s*)?");
  private static final Pattern SPACE_BEFORE_UNIT = Pattern.compile(" (?=[(\\[])");
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)(?:ch(?:an(?:nel)?)?|eeg)[ _-]?\\d+");

  private LooseHeadings() {}

  /** Returns the last line that names the columns, split into cells, or else an empty list. */
  static List<String> among(List<String> lines, char delimiter, int width, List<String> firstRow) {
    // Row numbers have no heading, and a date has none of its own where spaces part the cells.
    boolean firstMayLack = firstRow.get(0).matches("[01]") || Dates.isDate(firstRow.get(0));
    for (int i = lines.size() - 1; i >= 0; i--) {
      String line = COMMENT_START.matcher(lines.get(i)).replaceFirst("");
      for (char between : new char[] {delimiter, ',', ' '}) {
        String text = between == ' ' ? SPACE_BEFORE_UNIT.matcher(line).replaceAll("") : line;
        List<String> cells = new ArrayList<>(Cells.split(text, between));
        int filled = TableShape.filled(cells);
        if ((filled == width || (filled == width - 1 && firstMayLack)) && nameColumns(cells)) {
          if (filled < width) {
            cells.add(0, "");
          }
          return cells;
        }
      }
    }
    return List.of();
  }

  /** A remark may have as many words as there are columns, but few of them name a column. */
  private static boolean nameColumns(List<String> cells) {
    long known =
        cells.stream()
            .map(cell -> Heading.of(cell, ""))
            .filter(
                heading ->
                    heading.isTime()
                        || heading.isElectrode()
                        || NUMBERED.matcher(heading.label()).matches())
            .count();
    return 2 * known > TableShape.filled(cells);
  }
}
