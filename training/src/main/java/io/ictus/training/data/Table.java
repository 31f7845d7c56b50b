package io.ictus.training.data;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A small tab-separated file with a header line, as BIDS uses. */
final class Table {
  /** One line's cells by column. */
  record Row(Path file, int line, Map<String, String> cells) {
    String text(String column) {
      return cells.getOrDefault(column, "");
    }

    /** A time that is finite and not negative. */
    double seconds(String column) {
      if (!text(column).matches("\\+?(\\d{1,12}\\.?\\d*|\\.\\d+)([eE][-+]?0?\\d)?")) {
        throw invalid(column + " is \"" + text(column) + "\", not a number of seconds");
      }
      return Double.parseDouble(text(column));
    }

    InvalidInputException invalid(String problem) {
      return new InvalidInputException(file + ", line " + line + ": " + problem);
    }
  }

  private Table() {}

  /** Skips blank lines. Every row must have the required columns. */
  static List<Row> read(Path file, String... required) throws IOException {
    List<String> lines = TextFile.lines(file);
    List<String> columns = List.of();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).isBlank()) {
        continue;
      }
      List<String> cells = Arrays.stream(lines.get(i).split("\t", -1)).map(Table::unquote).toList();
      if (columns.isEmpty()) {
        columns = cells;
        continue;
      }
      Row row = new Row(file, i + 1, new HashMap<>());
      for (int c = 0; c < Math.min(cells.size(), columns.size()); c++) {
        row.cells().putIfAbsent(columns.get(c), cells.get(c));
      }
      rows.add(row);
    }
    for (String column : required) {
      if (!columns.contains(column)) {
        throw new InvalidInputException(file + " has no tab-separated column \"" + column + "\"");
      }
      for (Row row : rows) {
        if (row.text(column).isEmpty()) {
          throw row.invalid("no " + column);
        }
      }
    }
    return rows;
  }

  private static String unquote(String cell) {
    return cell.strip().replaceAll("^\"(.*)\"$", "$1");
  }
}
