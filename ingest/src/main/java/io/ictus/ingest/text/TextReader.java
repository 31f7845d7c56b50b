package io.ictus.ingest.text;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.SampleClock;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Stamps;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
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
  private static final Pattern WORDS_IN_TIMES =
      Pattern.compile("(?<=\\d)(?:[ -]\\p{L}{2,4}\\b|[TZ])");

  private final TableShape table;
  private final Columns columns;
  private final Warnings warnings;
  private final SampleCounter counter;
  private final Timing timing;
  private final SampleClock clock;
  private final Rows rows;
  private long rowCount;
  private double previousCount = Double.NaN;

  /** How many samples, lost ones included, the counter has shown so far. */
  private double counted;

  public TextReader(Path file, @Nullable Double givenRateHz, Warnings warnings) throws IOException {
    this.warnings = warnings;
    table = TableShape.of(file);
    columns = new Columns(file, table, givenRateHz, warnings);
    counter = new SampleCounter(columns.openBci);
    Stamps stamps = new Stamps();
    try (Rows first = new Rows(file, table, columns, warnings)) {
      while (first.advance()) {
        stamps.add(first.time);
        counter.add(first.counter);
        rowCount++;
      }
    }
    timing = Timing.of(stamps, columns, givenRateHz, warnings);
    if (!hasExactCounter()) {
      timing.stamped().ifPresent(stamped -> stamped.warnOfFlaws(warnings));
    }
    clock = new SampleClock(timing.rateHz(), timing.stampedHz(), warnings);
    rows = new Rows(file, table, columns, warnings);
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
        String values = WORDS_IN_TIMES.matcher(line).replaceAll("");
        numeric +=
            !line.isBlank()
                    && values.chars().filter(Character::isLetter).count() * 10 < line.length()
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
        .map(
            column ->
                new Signal(
                    column.label(),
                    timing.rateHz(),
                    column.unit(),
                    true,
                    null,
                    column.holdsText() ? "its column holds text" : null))
        .toList();
  }

  @Override
  public double durationSeconds() {
    return rowCount / timing.rateHz();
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
      addRow();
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

  private void addRow() {
    long lost = counter.lostBetween(previousCount, rows.counter);
    previousCount = rows.counter;
    double stamp = rows.time * timing.secondsPerUnit();
    if (!columns.openBci && timing.stamped().isEmpty() && counter.countsSamples()) {
      // Any other counter than OpenBCI's may be reset or wild, and so is treated as a clock.
      counted += 1 + lost;
      stamp = counted / timing.stampedHz();
      if (lost > 0) {
        warnings.add("the sample counter skips; a loss of over 0.1 s is a gap");
      }
    }
    clock.add(rows.values, stamp, hasExactCounter() ? lost : 0, rows.marks);
  }

  /**
   * OpenBCI's counter shows every lost sample, except on the Ganglion board, which runs at 200 Hz.
   */
  private boolean hasExactCounter() {
    return columns.openBci && timing.rateHz() != 200 && counter.countsSamples();
  }
}
