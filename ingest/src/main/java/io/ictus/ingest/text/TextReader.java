package io.ictus.ingest.text;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.SampleClock;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A table with a row for each sample, as OpenBCI, Muse and spreadsheets write them. A first pass
 * checks every line and finds the rate, so a bad file is refused before any of it is used.
 */
@API(status = INTERNAL)
public final class TextReader implements SignalReader {
  private static final Set<String> MISSING = Set.of("", "nan", "na", "n/a", "#n/a", "null");
  private static final int LEAST_ROWS_IN_A_FOLDER = 100;

  private final TableShape table;
  private final Columns columns;
  private final Warnings warnings;
  private final Timing timing = new Timing();
  private final double rateHz;
  private final SampleClock clock;
  private final Rows rows;
  private int previousCounter = -1;

  public TextReader(Path file, @Nullable Double givenRateHz, Warnings warnings) throws IOException {
    this.warnings = warnings;
    table = TableShape.of(file);
    columns = new Columns(table, warnings);
    try (Rows first = new Rows(file)) {
      while (first.advance()) {
        timing.addRow(first.time, first.counter);
      }
    }
    rateHz =
        timing.resolveRateHz(
            givenRateHz == null ? columns.statedRateHz : OptionalDouble.of(givenRateHz),
            columns,
            warnings);
    clock = new SampleClock(rateHz, warnings);
    rows = new Rows(file);
  }

  /**
   * Whether a file starts like a long table of numbers. An unreadable file counts as one, so that
   * opening it reports the error.
   */
  public static boolean looksLikeSamples(Path file) {
    int numeric = 0;
    try (TextFile text = new TextFile(file)) {
      for (String line = text.nextLine();
          line != null && text.lineNumber() <= TableShape.PROBE_LINES;
          line = text.nextLine()) {
        numeric +=
            !line.isBlank() && line.chars().filter(Character::isLetter).count() * 10 < line.length()
                ? 1
                : 0;
      }
    } catch (IOException | InvalidInputException e) {
      return true;
    }
    return numeric >= LEAST_ROWS_IN_A_FOLDER;
  }

  static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  @Override
  public List<Signal> signals() {
    return columns.signals.stream()
        .map(column -> new Signal(column.label(), rateHz, column.unit(), true))
        .toList();
  }

  @Override
  public double durationSeconds() {
    return timing.rows() / rateHz;
  }

  @Override
  public Origin origin() {
    return table.preamble().stream()
            .anyMatch(line -> line.toLowerCase(Locale.ROOT).contains("simulated"))
        ? Origin.SIMULATED
        : Origin.REPLAY;
  }

  @Override
  public Optional<Block> next() throws IOException {
    while (!clock.hasBlock() && rows.advance()) {
      clock.add(
          rows.values,
          timing.seconds(rows.time),
          previousCounter < 0 ? 0 : timing.lostSamples(previousCounter, rows.counter),
          rows.marks);
      previousCounter = rows.counter;
    }
    if (!clock.hasBlock()) {
      clock.flush();
    }
    return clock.take();
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }

  /** A pass over the rows of samples. */
  private final class Rows implements Closeable {
    private final TextFile text;
    private final Decimals decimals = new Decimals();
    float[] values = new float[0];
    double time;
    int counter;
    List<String> marks = List.of();

    Rows(Path file) throws IOException {
      text = new TextFile(file);
    }

    /** Returns false at the end. */
    boolean advance() throws IOException {
      String line = nextLine();
      if (line == null) {
        return false;
      }
      String place = "line " + text.lineNumber();
      List<String> cells = Cells.split(line, table.delimiter());
      int width = table.headings().size();
      int needed =
          Math.max(columns.time, columns.signals.get(columns.signals.size() - 1).index()) + 1;
      if (cells.size() < needed && nextLine() == null) {
        warnings.add("the last line is cut off and is left out");
        return false;
      }
      if (cells.size() < needed || (TableShape.filled(cells) > width && columns.counter < 0)) {
        throw new InvalidInputException(
            place + " has " + cells.size() + " values where the others have " + width);
      }
      try {
        parse(cells);
      } catch (InvalidInputException e) {
        throw e.about(place);
      }
      return true;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }

    private @Nullable String nextLine() throws IOException {
      String line = text.nextLine();
      while (line != null && (text.lineNumber() < table.firstLine() || TableShape.isFiller(line))) {
        line = text.nextLine();
      }
      return line;
    }

    private void parse(List<String> cells) {
      values = new float[columns.signals.size()];
      for (int s = 0; s < values.length; s++) {
        String cell = cells.get(columns.signals.get(s).index());
        values[s] = isMissing(cell) ? Float.NaN : (float) decimals.parse(cell);
      }
      time =
          columns.time < 0 || isMissing(cells.get(columns.time))
              ? Double.NaN
              : Timing.parse(cells.get(columns.time), decimals);
      counter = columns.counter < 0 ? 0 : (int) decimals.parse(cells.get(columns.counter));
      marks =
          columns.markers.stream()
              .filter(column -> column < cells.size())
              .map(cells::get)
              .filter(cell -> !isMissing(cell) && !cell.matches("0+([.,]0*)?"))
              .toList();
    }
  }
}
