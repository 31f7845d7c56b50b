package io.ictus.ingest.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Looks further into a table for columns whose first rows are empty, and so show nothing. */
final class LateCells {
  /** No number or time is longer, and cutting cells here bounds the memory that they take. */
  private static final int MAX_CELL_LENGTH = 64;

  private LateCells() {}

  /** Returns each column's cells from its first filled one on, as many as there are first rows. */
  static Map<Integer, List<String>> of(Path file, TableShape table, List<Integer> columns)
      throws IOException {
    Map<Integer, List<String>> found = new HashMap<>();
    List<Integer> open = new ArrayList<>(columns);
    try (TableLines lines = new TableLines(file)) {
      for (String line = lines.next(); line != null && !open.isEmpty(); line = lines.next()) {
        if (lines.number() < table.firstLine()
            || TableShape.isFiller(line)
            || line.contains(TableShape.MUSE_EVENT)) {
          continue;
        }
        List<String> row = Cells.split(line, table.delimiter());
        open.removeIf(
            column -> {
              List<String> cells = found.computeIfAbsent(column, unused -> new ArrayList<>());
              String cell = column < row.size() ? row.get(column) : "";
              if (!cells.isEmpty() || !cell.isEmpty()) {
                cells.add(cell.substring(0, Math.min(cell.length(), MAX_CELL_LENGTH)));
              }
              return cells.size() == table.rows().size();
            });
      }
    }
    return found;
  }
}
