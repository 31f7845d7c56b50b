package io.ictus.ingest.text;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/** Splits a line of a table. */
@API(status = INTERNAL)
public final class Cells {
  private Cells() {}

  /**
   * Splits a line, and strips quotes and surrounding spaces from the cells. If the delimiter is a
   * space, a run of spaces counts as one.
   */
  public static List<String> split(String text, char delimiter) {
    String line = delimiter == ' ' ? text.strip() : text;
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '"') {
        quoted = !quoted;
      } else if (c != delimiter || quoted) {
        cell.append(c);
      } else if (delimiter != ' ' || !cell.isEmpty()) {
        cells.add(cell.toString().strip());
        cell.setLength(0);
      }
    }
    cells.add(cell.toString().strip());
    return cells;
  }
}
