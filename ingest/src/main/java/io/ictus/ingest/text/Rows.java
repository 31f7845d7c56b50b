package io.ictus.ingest.text;

import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One pass over a table's rows of samples. A row that holds only an event is no sample. */
final class Rows implements Closeable {
  private static final int MAX_MARKS = 1000;
  private static final Pattern ZERO = Pattern.compile("0+([.,]0*)?");
  private static final Pattern STATISTIC =
      Pattern.compile(
          "(?i)(grand )?(totals?|sum(me)?|mean|average|avg|median|min|max|std?d?(ev)?|count):?");
  private static final Pattern CUT_NUMBER =
      Pattern.compile("[-+\u2212]?(?:[.,]|[\\d.,]++[eE][-+]?)|[-+\u2212]");

  /** Digits with at most one stray character, or a program's word for a bad value. */
  private static final Pattern MISTYPED_NUMBER =
      Pattern.compile(
          "(?i)(?=.*\\d)(?!.*\\d\\.\\d+\\.\\d\\d)[-+\u2212]?[\\d.,]{0,12}[^\\d/]?[\\d.,]{0,4}"
              + "|[-+]?inf(inity)?|#[A-Z/0]{3,6}[!?]");

  private final TableLines lines;
  private final TableShape table;
  private final Columns columns;
  private final Warnings warnings;
  private final Decimals decimals = new Decimals();
  private final TimeCells times;
  private final int cellsNeeded;
  private boolean warnedOfTime;

  float[] values = new float[0];

  /** In the time column's unit, or NaN. */
  double time;

  /** NaN if the row has none. */
  double counter;

  /** The row's markers, after those of any rows of events before it. */
  List<String> marks = List.of();

  Rows(Path file, TableShape table, Columns columns, Warnings warnings) throws IOException {
    this.table = table;
    this.columns = columns;
    this.warnings = warnings;
    times = new TimeCells(decimals, warnings);
    cellsNeeded = columns.signals.get(columns.signals.size() - 1).index() + 1;
    lines = new TableLines(file);
  }

  /** Returns false at the end. */
  boolean advance() throws IOException {
    marks = new ArrayList<>();
    for (String line = nextLine(); line != null; line = nextLine()) {
      List<String> cells = Cells.split(line, table.delimiter());
      if (columns.startsWithNumbers() && STATISTIC.matcher(cells.get(0)).matches()) {
        warnings.add("rows of totals or other statistics are left out");
      } else if (!addMarks(cells) && lines.number() >= table.firstLine()) {
        return readSample(cells);
      }
    }
    return false;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  /** Notes a row's markers, and returns whether the row holds an event and no sample. */
  private boolean addMarks(List<String> cells) {
    String last = cell(cells, TableShape.filled(cells) - 1);
    boolean museEvent = last.startsWith(TableShape.MUSE_EVENT);
    boolean marked = false;
    for (int m = 0; m < (museEvent ? 1 : columns.markers.size()); m++) {
      String text = museEvent ? last : cell(cells, columns.markers.get(m));
      if (!TextReader.isMissing(text) && !ZERO.matcher(text).matches()) {
        marked = true;
        if (marks.size() < MAX_MARKS) {
          marks.add(text);
        }
      }
    }
    return marked
        && columns.signals.stream()
            .map(signal -> cell(cells, signal.index()))
            .allMatch(cell -> cell.isEmpty() || (museEvent && cell.equals(last)));
  }

  private boolean readSample(List<String> cells) throws IOException {
    long line = lines.number();
    int width = table.headings().size();
    String last = cells.get(cells.size() - 1);
    boolean ended = lines.ended();
    boolean cut =
        cells.size() < cellsNeeded
            || (cells.size() == cellsNeeded
                && (CUT_NUMBER.matcher(last).matches() || (!ended && last.isEmpty())))
            || (!ended && (cells.size() <= columns.time || last.indexOf('\0') >= 0));
    if (cut && nextLine() == null) {
      warnings.add("the last line is cut off and is left out");
      return false;
    }
    if (cells.size() < cellsNeeded || (TableShape.filled(cells) > width && !columns.openBci)) {
      throw new InvalidInputException(
          "line " + line + " has " + cells.size() + " values where the others have " + width);
    }
    try {
      parse(cells, line);
    } catch (InvalidInputException e) {
      throw e.about("line " + line);
    }
    return true;
  }

  private void parse(List<String> cells, long line) {
    values = new float[columns.signals.size()];
    for (int s = 0; s < values.length; s++) {
      Columns.Column column = columns.signals.get(s);
      String cell = cells.get(column.index());
      values[s] =
          column.holdsText() || TextReader.isMissing(cell) ? Float.NaN : value(cell, column);
    }
    String count = cell(cells, columns.counter);
    counter = Decimals.isNumber(count) ? decimals.parse(count) : Double.NaN;
    time =
        columns.time < 0
            ? Double.NaN
            : times.parse(cell(cells, columns.date), cell(cells, columns.time));
    if (columns.time >= 0 && !Double.isFinite(time) && !warnedOfTime) {
      warnedOfTime = true;
      warnings.add(
          "line " + line + " has no time that can be read; such rows follow the one before them");
    }
  }

  /** Any other cell than a mistyped number may be a name or a birth date, and is not quoted. */
  private float value(String cell, Columns.Column column) {
    try {
      return (float) decimals.parse(cell);
    } catch (InvalidInputException e) {
      if (Decimals.isNumber(cell) || MISTYPED_NUMBER.matcher(cell).matches()) {
        throw e;
      }
      throw new InvalidInputException("column " + (column.index() + 1) + " is not a number");
    }
  }

  private @Nullable String nextLine() throws IOException {
    String line = lines.next();
    while (line != null
        && (TableShape.isFiller(line)
            || (lines.number() < table.firstLine() && !line.contains(TableShape.MUSE_EVENT)))) {
      line = lines.next();
    }
    return line;
  }

  private static String cell(List<String> cells, int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }
}
