package io.ictus.ingest.text;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lines of a table, joining with a space those that a quoted cell runs over. A quote that
 * is not closed soon, or not before a line of numbers, is a stray one and joins nothing.
 */
final class TableLines implements Closeable {
  private static final int MAX_JOINED_LINES = 50;
  private static final String DELIMITERS = ",;\t| ";
  private static final Pattern NUMBERS =
      Pattern.compile("[-+\\d.:/TeEZ ]*+[,;\t|][-+\\d.,;\t| :eE]{3,}+");

  private record Line(String text, long number, boolean ended) {}

  private final TextFile file;
  private final List<Line> ahead = new ArrayList<>();
  private long number;
  private boolean ended;

  TableLines(Path path) throws IOException {
    file = new TextFile(path);
  }

  /** Returns null at the end. */
  @Nullable String next() throws IOException {
    Line first = peek(0);
    if (first == null) {
      return null;
    }
    int count =
        first.text().indexOf('"') < 0 || TableShape.isComment(first.text()) ? 1 : span(first);
    List<Line> joined = ahead.subList(0, count);
    String text =
        count == 1 ? first.text() : String.join(" ", joined.stream().map(Line::text).toList());
    number = first.number();
    ended = joined.get(count - 1).ended();
    joined.clear();
    return text;
  }

  /** Where in the file the last line starts, counted from 1. */
  long number() {
    return number;
  }

  /** Whether the last line has a line ending, which one that was cut off lacks. */
  boolean ended() {
    return ended;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Counts the lines of the file that make up the row. */
  private int span(Line first) throws IOException {
    boolean open = endsInQuotes(first.text(), false);
    int count = 1;
    while (open) {
      Line line = count < MAX_JOINED_LINES ? peek(count) : null;
      if (line == null || NUMBERS.matcher(line.text()).matches() || opensCell(line.text())) {
        return 1;
      }
      open = endsInQuotes(line.text(), true);
      count++;
    }
    return count;
  }

  /** Whether a line's first quote is followed by text, and so cannot close a cell. */
  private static boolean opensCell(String line) {
    int quote = line.replace("\"\"", "''").indexOf('"');
    return quote >= 0
        && quote + 1 < line.length()
        && DELIMITERS.indexOf(line.charAt(quote + 1)) < 0;
  }

  private static boolean endsInQuotes(String line, boolean startsInQuotes) {
    boolean quoted = startsInQuotes;
    for (int i = line.indexOf('"'); i >= 0; i = line.indexOf('"', i + 1)) {
      if (quoted && line.startsWith("\"", i + 1)) {
        i++;
      } else {
        quoted = !quoted && (i == 0 || DELIMITERS.indexOf(line.charAt(i - 1)) >= 0);
      }
    }
    return quoted;
  }

  private @Nullable Line peek(int index) throws IOException {
    while (ahead.size() <= index) {
      String text = file.nextLine();
      if (text == null) {
        return null;
      }
      ahead.add(new Line(text, file.lineNumber(), file.lineEnded()));
    }
    return ahead.get(index);
  }
}
