package io.ictus.ingest.text;

import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Classifies each column of a table as a signal, the time, the date, a sample counter, markers, or
 * unused. Columns are given by their index, which is -1 for one that the table lacks.
 */
final class Columns {
  private static final Pattern MUSE = Pattern.compile("(?i)(RAW_)?(TP9|AF7|AF8|TP10)");

  private static final String NOT_COUNTED = "; --channel-map does not count it";

  /**
   * A column that holds a signal. Its label is null if the table has no headings.
   *
   * @param holdsText whether it cannot be read, and only keeps later channels at their numbers
   */
  record Column(int index, @Nullable String label, String unit, boolean holdsText) {}

  final List<Column> signals = new ArrayList<>();
  final List<Integer> markers = new ArrayList<>();
  final OptionalDouble statedRateHz;
  final boolean openBci;
  int time = -1;
  Optional<TimeUnit> timeUnit = Optional.empty();
  int date = -1;
  int counter = -1;

  private final List<Heading> headings;
  private final List<ColumnContent> contents;
  private final ColumnSurvey survey;
  private final String statedUnit;
  private final Warnings warnings;

  Columns(Path file, TableShape table, @Nullable Double givenHz, Warnings warnings)
      throws IOException {
    this.warnings = warnings;
    String preamble = String.join("\n", table.preamble());
    statedRateHz = Preamble.rateHz(preamble + "\n" + table.headings().get(0), warnings);
    statedUnit = Preamble.unit(preamble, warnings);
    openBci = preamble.toLowerCase(Locale.ROOT).contains("openbci");
    survey =
        new ColumnSurvey(file, table, givenHz == null ? statedRateHz : OptionalDouble.of(givenHz));
    headings = survey.headings;
    contents = survey.contents;
    counter = openBci ? 0 : -1;
    if (TableShape.filled(table.headings()) > 0) {
      readHeadings(table);
    } else if (openBci) {
      IntStream.rangeClosed(1, openBciChannels(table.headings().size() - 1))
          .forEach(c -> signals.add(new Column(c, null, "uV", false)));
    } else {
      readContents(table);
    }
    if (signals.isEmpty()) {
      throw new InvalidInputException("none of its columns is a signal");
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
          || (label.isEmpty()
              && (content == ColumnContent.STAMPS || content == ColumnContent.RISING))
          || (content == ColumnContent.STAMPS && label.equalsIgnoreCase("epoch"))) {
        time = time < 0 ? c : time;
      } else if (heading.isCounter()) {
        counter = counter < 0 && content == ColumnContent.COUNTS ? c : counter;
      } else if (!notEeg && (survey.namesChannel(c) || !isSetAside(c))) {
        String unit = unit(c).isEmpty() && (openBci || muse) ? "uV" : unit(c);
        signals.add(new Column(c, label, unit, content == ColumnContent.TEXT));
      }
    }
    leaveOutSparseLastColumns();
    warnOfDoubtfulNumbers();
    timeUnit = time < 0 ? timeUnit : headings.get(time).timeUnit();
  }

  /** Whether the cells below a heading that names no channel show that they are no signal. */
  private boolean isSetAside(int column) {
    String name = "the column " + headings.get(column).label();
    if (contents.get(column) == ColumnContent.TEXT) {
      warnings.add(name + " holds text and is left out");
      return true;
    }
    return !openBci && isTakenForTimeOrCounter(column, name);
  }

  /** Leaving out a column before a channel would change the channel's number. */
  private void leaveOutSparseLastColumns() {
    long most =
        signals.stream().mapToLong(one -> survey.filledCells.get(one.index())).max().orElse(0);
    for (int s = signals.size() - 1; s >= 0 && !openBci; s--) {
      int column = signals.get(s).index();
      if (survey.namesChannel(column) || 2 * survey.filledCells.get(column) >= most) {
        return;
      }
      warnings.add("the column " + signals.remove(s).label() + " is mostly empty and is left out");
    }
  }

  /** Channels that are named by no electrode need a map, which counts every column that is kept. */
  private void warnOfDoubtfulNumbers() {
    boolean first = true;
    for (int s = 0; s < signals.size() && !openBci; s++) {
      int column = signals.get(s).index();
      if (survey.namesChannel(column) && !headings.get(column).isElectrode()) {
        String name = "the column " + signals.get(s).label();
        ColumnContent content = contents.get(column);
        if (content == ColumnContent.COUNTS || content == ColumnContent.STAMPS) {
          warnings.add(name + " rises as a clock or a counter does, but is read as a channel");
        } else if (first && s > 0) {
          warnings.add(
              name + " is number " + (s + 1) + " in a --channel-map, as others precede it");
        }
      }
      first &= !survey.namesChannel(column);
    }
  }

  private void readContents(TableShape table) {
    time = contents.indexOf(ColumnContent.TIMES);
    for (int c = 0; c < contents.size(); c++) {
      ColumnContent content = contents.get(c);
      if (c == 0 && time < 0 && content == ColumnContent.STAMPS && contents.size() > 1) {
        time = c;
      } else if (content != ColumnContent.TIMES
          && content != ColumnContent.DATES
          && !isTakenForTimeOrCounter(c, "column " + (c + 1))) {
        signals.add(new Column(c, null, unit(c), false));
      }
    }
    timeUnit = time < 0 ? timeUnit : TimeUnit.named(table.units().get(time));
  }

  private String unit(int column) {
    return headings.get(column).unit().isEmpty() ? statedUnit : headings.get(column).unit();
  }

  private boolean isTakenForTimeOrCounter(int column, String name) {
    ColumnContent content = contents.get(column);
    if (contents.size() == 1) {
      return false;
    }
    if (content == ColumnContent.COUNTS) {
      counter = counter < 0 ? column : counter;
      warnings.add(name + " is taken for a sample or packet counter, not a channel" + NOT_COUNTED);
      return true;
    }
    boolean rising = content == ColumnContent.RISING;
    if (content == ColumnContent.STAMPS
        || (rising && headings.get(column).timeUnit().isPresent())) {
      time = time < 0 ? column : time;
      warnings.add(name + " is taken for time stamps, not a channel" + NOT_COUNTED);
      return true;
    }
    if (rising) {
      warnings.add(name + " rises steadily, but not as a clock would, and is read as a channel");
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
