package io.ictus.ingest.text;

import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Classifies each column of a table as a signal, the time, the date, a sample counter, markers, or
 * unused. Columns are given by their index, which is -1 for one that the table lacks.
 */
final class Columns {
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)(?:sampl(?:e|ing)[ _]?(?:rate|frequency)(?: ?[(\\[]hz[)\\]])?|\\bfs|\\bsrate|\\bsfreq|\\btime(?=:\\d+hz))"
              + "\\W{1,5}(\\d{1,6}(?:[.,]\\d+)?)\\s*(k)?");
  private static final Pattern MUSE = Pattern.compile("(?i)(RAW_)?(TP9|AF7|AF8|TP10)");

  /** A column that holds a signal. Its label is null if the table has no headings. */
  record Column(int index, @Nullable String label, String unit) {}

  final List<Column> signals = new ArrayList<>();
  final List<Integer> markers = new ArrayList<>();
  final OptionalDouble statedRateHz;
  final boolean openBci;
  int time = -1;
  Optional<TimeUnit> timeUnit = Optional.empty();
  int date = -1;
  int counter = -1;

  private final List<ColumnContent> contents;
  private final Warnings warnings;

  Columns(TableShape table, Warnings warnings) {
    this.warnings = warnings;
    String preamble = String.join("\n", table.preamble());
    Matcher rate = RATE.matcher(preamble + "\n" + table.headings().get(0));
    statedRateHz =
        rate.find()
            ? OptionalDouble.of(
                new Decimals().parse(rate.group(1)) * (rate.group(2) == null ? 1 : 1000))
            : OptionalDouble.empty();
    openBci = preamble.toLowerCase(Locale.ROOT).contains("openbci");
    contents =
        IntStream.range(0, table.headings().size())
            .mapToObj(c -> ColumnContent.of(table.rows().stream().map(row -> row.get(c)).toList()))
            .toList();
    counter = openBci ? 0 : -1;
    if (TableShape.filled(table.headings()) > 0) {
      readHeadings(table);
    } else if (openBci) {
      IntStream.rangeClosed(1, openBciChannels(table.headings().size() - 1))
          .forEach(c -> signals.add(new Column(c, null, "uV")));
    } else {
      readContents(table);
    }
    if (signals.isEmpty()) {
      throw new InvalidInputException("none of its columns is a signal: " + table.headings());
    }
    date = contents.indexOf(ColumnContent.DATES);
    if (time >= 0 && contents.get(time) == ColumnContent.TIMES) {
      timeUnit = Optional.of(TimeUnit.SECONDS);
    }
  }

  /** Whether a word in the first column is out of place. */
  boolean startsWithNumbers() {
    return time == 0 || date == 0 || counter == 0 || signals.get(0).index() == 0;
  }

  private void readHeadings(TableShape table) {
    List<Heading> headings =
        IntStream.range(0, contents.size())
            .mapToObj(c -> Heading.of(table.headings().get(c), table.units().get(c)))
            .toList();
    boolean muse =
        table.headings().stream().filter(MUSE.asMatchPredicate()).count() == 4
            && table.headings().stream().noneMatch("Cz"::equalsIgnoreCase);
    // Muse Monitor writes band powers, motion and contact quality beside the EEG.
    boolean museMonitor = muse && table.headings().stream().anyMatch("RAW_TP9"::equalsIgnoreCase);
    time =
        IntStream.range(0, contents.size())
            .filter(c -> headings.get(c).isTime() && contents.get(c) != ColumnContent.DATES)
            .boxed()
            .min(
                Comparator.comparing(
                    c ->
                        contents.get(c) == ColumnContent.TEXT
                            || contents.get(c) == ColumnContent.EMPTY))
            .orElse(-1);
    for (int c = 0; c < contents.size(); c++) {
      Heading heading = headings.get(c);
      ColumnContent content = contents.get(c);
      String label = heading.label();
      boolean notEeg =
          heading.isTime()
              || heading.isDate()
              || content == ColumnContent.DATES
              || (openBci && !label.regionMatches(true, 0, "EXG", 0, 3))
              || (museMonitor && !label.matches("(?i)(RAW|AUX)_.*"));
      if (heading.isMarker()) {
        markers.add(c);
      } else if (content == ColumnContent.TIMES
          || (content == ColumnContent.RISING && label.isEmpty())) {
        time = time < 0 ? c : time;
      } else if (heading.isCounter()) {
        counter = counter < 0 && content == ColumnContent.COUNTS ? c : counter;
      } else if (!notEeg && content == ColumnContent.TEXT) {
        warnings.add("the column " + label + " holds text and is left out");
      } else if (!notEeg && (openBci || heading.isElectrode() || !isSetAside(table, c, heading))) {
        String unit = heading.unit().isEmpty() && (openBci || muse) ? "uV" : heading.unit();
        signals.add(new Column(c, label, unit));
      }
    }
    timeUnit = time < 0 ? timeUnit : headings.get(time).timeUnit();
  }

  /** Whether the cells below a heading that names no electrode show that they are no signal. */
  private boolean isSetAside(TableShape table, int column, Heading heading) {
    String name = "the column " + heading.label();
    long lacking =
        table.rows().stream()
            .filter(
                row -> column > 0 && row.get(column).isEmpty() && !row.get(column - 1).isEmpty())
            .count();
    if (contents.get(column) == ColumnContent.EMPTY || 2 * lacking > table.rows().size()) {
      warnings.add(name + " is empty in most of the first rows and is left out");
      return true;
    }
    return (column == 0 || column == contents.size() - 1 || heading.timeUnit().isPresent())
        && isTakenForTimeOrCounter(column, name, "");
  }

  private void readContents(TableShape table) {
    time = contents.indexOf(ColumnContent.TIMES);
    for (int c = 0; c < contents.size(); c++) {
      ColumnContent content = contents.get(c);
      if (c == 0 && time < 0 && content == ColumnContent.RISING && contents.size() > 1) {
        time = c;
      } else if (content != ColumnContent.TIMES
          && content != ColumnContent.DATES
          && !isTakenForTimeOrCounter(
              c, "column " + (c + 1), "; --channel-map does not count it")) {
        signals.add(new Column(c, null, table.units().get(c)));
      }
    }
    timeUnit = time < 0 ? timeUnit : TimeUnit.named(table.units().get(time));
  }

  private boolean isTakenForTimeOrCounter(int column, String name, String advice) {
    ColumnContent content = contents.get(column);
    if (content == ColumnContent.COUNTS && contents.size() > 1) {
      counter = counter < 0 ? column : counter;
      warnings.add(name + " is taken for a sample or packet counter, not a channel" + advice);
      return true;
    }
    if (content == ColumnContent.RISING && contents.size() > 1) {
      time = time < 0 ? column : time;
      warnings.add(name + " is taken for time stamps, not a channel" + advice);
      return true;
    }
    return false;
  }

  /**
   * Infers the number of EEG channels, which old OpenBCI files do not state. Three accelerometer
   * columns, and sometimes time stamps, follow the EEG.
   */
  private int openBciChannels(int columns) {
    int channels = statedRateHz.orElse(0) == 200 ? 4 : columns >= 16 ? 16 : 8;
    return Math.min(columns, channels);
  }
}
