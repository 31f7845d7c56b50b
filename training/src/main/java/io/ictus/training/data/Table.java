package io.ictus.training.data;

import io.ictus.ingest.text.Cells;
import io.ictus.ingest.text.Decimals;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Reads a small table with a line of headings. Cells are separated by tabs, as in BIDS, or by the
 * semicolons or commas with which a spreadsheet may have saved the file.
 */
final class Table {
  /** One line's cells by column name. Names are compared ignoring case. */
  record Row(Path file, int line, Map<String, String> cells, Decimals decimals) {
    String text(String column) {
      return cells.getOrDefault(column, "");
    }

    /** A time that is finite and not negative. */
    double seconds(String column) {
      double seconds =
          Decimals.isNumber(text(column))
              ? InvalidInputException.about(place(), () -> decimals.parse(text(column)))
              : -1;
      if (!(seconds >= 0 && seconds < 1e12)) {
        throw invalid(column + " is \"" + text(column) + "\", not a number of seconds");
      }
      return seconds;
    }

    InvalidInputException invalid(String problem) {
      return new InvalidInputException(place() + ": " + problem);
    }

    private String place() {
      return file + ", line " + line;
    }
  }

  private Table() {}

  /** The headings are the first line that has the required columns, which every row must fill. */
  static List<Row> read(Path file, String... required) throws IOException {
    List<String> lines = TextFile.lines(file);
    for (int i = 0; i < lines.size(); i++) {
      for (char delimiter : "\t;,".toCharArray()) {
        List<String> columns = Cells.split(lines.get(i), delimiter);
        if (Stream.of(required)
            .allMatch(name -> columns.stream().anyMatch(name::equalsIgnoreCase))) {
          return rows(file, lines, i, delimiter, required);
        }
      }
    }
    throw new InvalidInputException(
        file + " has no line with the columns " + String.join(", ", required));
  }

  private static List<Row> rows(
      Path file, List<String> lines, int headings, char delimiter, String... required) {
    List<String> columns = Cells.split(lines.get(headings), delimiter);
    Decimals decimals = new Decimals();
    List<Row> rows = new ArrayList<>();
    for (int i = headings + 1; i < lines.size(); i++) {
      List<String> cells = Cells.split(lines.get(i), delimiter);
      if (cells.stream().allMatch(String::isEmpty)) {
        continue;
      }
      Row row = new Row(file, i + 1, new TreeMap<>(String.CASE_INSENSITIVE_ORDER), decimals);
      for (int c = 0; c < Math.min(cells.size(), columns.size()); c++) {
        row.cells().putIfAbsent(columns.get(c), cells.get(c));
      }
      for (String column : required) {
        if (row.text(column).isEmpty()) {
          throw row.invalid("no " + column);
        }
      }
      rows.add(row);
    }
    return rows;
  }
}
