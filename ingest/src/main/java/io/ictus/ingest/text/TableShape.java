package io.ictus.ingest.text;

import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.Units;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The layout of a table of samples, inferred from its first lines.
 *
 * @param preamble the comments and titles above the table
 * @param headings the heading of each column, or an empty string where there is none
 * @param units the unit of each column from a row below the headings, or an empty string
 * @param firstLine the line number of the first row of samples
 * @param rows the first rows of samples
 */
record TableShape(
    char delimiter,
    List<String> preamble,
    List<String> headings,
    List<String> units,
    long firstLine,
    List<List<String>> rows) {
  static final int PROBE_LINES = 300;

  /** Muse Monitor's events start with this, in rows of their own. */
  static final String MUSE_EVENT = "/muse/";

  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");
  private static final char ONE_COLUMN = '\n';
  private static final Pattern ONE_OR_TWO_INTEGERS =
      Pattern.compile("\\s*[-+]?\\d+(,\\d+([eE][-+]?\\d+)?)?\\s*");

  static TableShape of(Path file) throws IOException {
    NavigableMap<Long, String> lines = new TreeMap<>();
    NavigableMap<Long, String> comments = new TreeMap<>();
    List<String> preamble = new ArrayList<>();
    try (TableLines text = new TableLines(file)) {
      for (String line = text.next();
          line != null && lines.size() < PROBE_LINES;
          line = text.next()) {
        if (line.contains(MUSE_EVENT) && !isComment(line)) {
          continue;
        }
        if (!isFiller(line)) {
          lines.put(text.number(), line);
        } else if (preamble.size() < PROBE_LINES) {
          preamble.add(line);
          comments.put(text.number(), line);
        }
      }
    }
    char delimiter = delimiterOf(List.copyOf(lines.values()));
    int width =
        lines.values().stream()
            .skip(lines.size() / 2)
            .mapToInt(line -> filled(Cells.split(line, delimiter)))
            .max()
            .orElse(0);
    long firstLine =
        lines.entrySet().stream()
            .filter(line -> isSamples(Cells.split(line.getValue(), delimiter), width))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        lines.isEmpty()
                            ? "the file is empty"
                            : "not a recording that Ictus knows: neither EDF, BDF, BrainVision, XDF nor a table of numbers"));

    List<String> above = new ArrayList<>(lines.headMap(firstLine).values());
    above.removeIf(line -> isEvent(Cells.split(line, delimiter)));
    List<List<String>> rows =
        lines.tailMap(firstLine).values().stream()
            .map(line -> Cells.split(line, delimiter))
            .toList();
    List<String> units =
        takeLast(above, delimiter, cells -> isUnits(cells) && !LooseHeadings.isTitle(cells));
    List<String> headings =
        takeLast(
            above, delimiter, cells -> filled(cells) >= width && !LooseHeadings.isTitle(cells));
    // A row that repeats one word, such as EEG, gives the columns' type and not their names.
    if (headings.isEmpty() || 2 * headings.stream().distinct().count() <= width) {
      List<String> candidates = new ArrayList<>(comments.headMap(firstLine).values());
      candidates.addAll(above);
      List<String> loose = LooseHeadings.among(candidates, delimiter, width, rows.get(0));
      headings = loose.isEmpty() ? headings : loose;
    }
    preamble.addAll(above);
    int columns = Signal.checkCount(Math.max(width, filled(headings)));
    return new TableShape(
        delimiter,
        preamble,
        padded(headings, columns),
        padded(
            units.stream().map(unit -> unit.replaceAll("['\\[\\]()]|^-$", "")).toList(), columns),
        firstLine,
        rows.stream().map(row -> padded(row, columns)).toList());
  }

  /** Whether a line is a comment, a row of empty cells, or a fence of Markdown. */
  static boolean isFiller(String line) {
    return indent(line) == line.length() || isComment(line) || line.startsWith("```");
  }

  static boolean isComment(String line) {
    int i = indent(line);
    return i <= 1
        && (line.startsWith("%", i)
            || (line.startsWith("#", i)
                && !SPREADSHEET_ERROR.matcher(line.substring(i)).lookingAt()));
  }

  /** Counts the cells, ignoring empty ones at the end. */
  static int filled(List<String> cells) {
    int count = cells.size();
    while (count > 0 && cells.get(count - 1).isEmpty()) {
      count--;
    }
    return count;
  }

  private static int indent(String line) {
    int i = 0;
    while (i < line.length() && " \t,;\"\0".indexOf(line.charAt(i)) >= 0) {
      i++;
    }
    return i;
  }

  /** Whether a row has a time, then empty cells, and then a marker. */
  private static boolean isEvent(List<String> cells) {
    return cells.size() > 2
        && (Decimals.isNumber(cells.get(0)) || TimeCells.isSpeltOut(cells.get(0)))
        && cells.get(1).isEmpty();
  }

  /** Whether a cell is a date or a time. */
  static boolean isTime(String cell) {
    return TimeCells.isSpeltOut(cell) || Dates.isDate(cell);
  }

  private static boolean isUnits(List<String> cells) {
    return cells.stream().allMatch(cell -> cell.matches("-?|[(\\[].*[)\\]]"))
        || cells.stream()
            .anyMatch(
                cell ->
                    cell.matches("\\D+") && Units.microvoltsPer(cell.replace("'", "")).isPresent());
  }

  private static boolean isSamples(List<String> cells, int width) {
    long numbers =
        cells.stream()
            .filter(cell -> Decimals.isNumber(cell) || cell.equalsIgnoreCase("nan"))
            .count();
    long values =
        numbers + cells.stream().filter(cell -> !Decimals.isNumber(cell) && isTime(cell)).count();
    return numbers > 0
        && !Heading.of(cells.get(0), "").isTime()
        && 2 * values >= width
        && 2 * values >= cells.stream().filter(cell -> !cell.isEmpty()).count()
        && 2 * cells.size() > width;
  }

  /** Infers the delimiter from the second half of the lines, since the first may include titles. */
  private static char delimiterOf(List<String> lines) {
    List<String> later = lines.subList(lines.size() / 2, lines.size());
    for (char delimiter : "\t;|".toCharArray()) {
      if (2 * later.stream().filter(line -> line.indexOf(delimiter) >= 0).count() > later.size()) {
        return delimiter;
      }
    }
    if (later.stream()
        .allMatch(
            line ->
                Cells.split(line, ' ').size() > 1
                    && Cells.split(line, ' ').stream()
                        .allMatch(
                            cell ->
                                (Decimals.isNumber(cell) || (isTime(cell) && cell.indexOf(',') < 0))
                                    && !cell.endsWith(",")
                                    && !cell.startsWith(",")))) {
      return ' ';
    }
    if (later.stream()
        .allMatch(line -> line.contains(",") && ONE_OR_TWO_INTEGERS.matcher(line).matches())) {
      String heading =
          lines.stream()
              .filter(line -> !ONE_OR_TWO_INTEGERS.matcher(line).matches())
              .reduce((first, second) -> second)
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          "\""
                              + later.get(0).strip()
                              + "\" may be two values or one with a decimal comma; add a row of headings"));
      return heading.contains(",") ? ',' : ONE_COLUMN;
    }
    return later.stream().allMatch(line -> ONE_OR_TWO_INTEGERS.matcher(line).matches())
        ? ONE_COLUMN
        : ',';
  }

  private static List<String> takeLast(
      List<String> lines, char delimiter, Predicate<List<String>> wanted) {
    boolean found =
        !lines.isEmpty() && wanted.test(Cells.split(lines.get(lines.size() - 1), delimiter));
    return found ? Cells.split(lines.remove(lines.size() - 1), delimiter) : List.of();
  }

  private static List<String> padded(List<String> cells, int columns) {
    return IntStream.range(0, columns).mapToObj(c -> c < cells.size() ? cells.get(c) : "").toList();
  }
}
