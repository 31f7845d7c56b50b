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
  private static final Pattern PERSONAL =
      Pattern.compile(
          "(?i)(?<!\\p{L})(?:patient|subject|participant|(?:sur|first|last)?name|dob|d\\.o\\.b|born"
              + "|birth|geb(?:urt|oren)|sex|gender|mrn)");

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

  /**
   * Whether a row tells of the patient or the recording, though it is as wide as the table. It has
   * a date, or a word such as "Patient" and nothing that names a column. Headings that mostly
   * differ in a number, such as "V1" and "V2", are no title.
   */
  static boolean isTitle(List<String> cells) {
    List<String> numbered =
        cells.stream()
            .map(cell -> Heading.of(cell, "").family())
            .filter(family -> family.matches("\\p{L}+[ _.-]?#"))
            .toList();
    if (numbered.stream().distinct().count() < numbered.size()
        && 2 * numbered.size() >= TableShape.filled(cells)) {
      return false;
    }
    return cells.stream().anyMatch(cell -> !Decimals.isNumber(cell) && TableShape.isTime(cell))
        ? !nameColumns(cells)
        : cells.stream().anyMatch(PERSONAL.asPredicate()) && known(cells) == 0;
  }

  private static long known(List<String> cells) {
    return cells.stream()
        .map(cell -> Heading.of(cell, ""))
        .filter(heading -> heading.isTime() || heading.isElectrode() || heading.isNumbered())
        .count();
  }

  /** A remark may have as many words as there are columns, but few of them name a column. */
  private static boolean nameColumns(List<String> cells) {
    return 2 * known(cells) > TableShape.filled(cells);
  }
}
