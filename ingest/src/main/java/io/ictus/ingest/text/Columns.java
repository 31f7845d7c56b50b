package io.ictus.ingest.text;

import static java.util.Objects.requireNonNullElse;

import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Classifies each column of a table as a signal, the time, a sample counter, markers, or unused.
 */
final class Columns {
  private static final Pattern HEADING =
      Pattern.compile("(.*?)\\s*(?:[(\\[]([^()\\[\\]]*)[)\\]])?");
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(?:t|sec(?:ond)?s?|(?:date[ _]?)?time(?:[ _]?stamps?|s)?)(?:[ _](s|sec|ms|us))?");
  private static final Pattern COUNTER =
      Pattern.compile("(?i)(sample|index|counter|n)([ _]?(index|number|no\\.?))?|");
  private static final Pattern MARKER =
      Pattern.compile("(?i)(marker|event|trigger|stim|annotation).*");
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)(?:sampl(?:e|ing)[ _]?(?:rate|frequency)|\\bfs)\\W{1,5}(\\d{1,6}(?:[.,]\\d+)?)\\s*(k)?");

  /** A column that holds a signal. Its label is null if the table has no headings. */
  record Column(int index, @Nullable String label, String unit) {}

  final List<Column> signals = new ArrayList<>();
  final List<Integer> markers = new ArrayList<>();
  final OptionalDouble statedRateHz;
  int time = -1;
  String timeUnit = "";

  /**
   * The index of the sample counter's column, or -1. Only OpenBCI's counter is used, since it is
   * known to count samples and to wrap round.
   */
  int counter = -1;

  Columns(TableShape table, Warnings warnings) {
    String preamble = String.join("\n", table.preamble());
    Matcher rate = RATE.matcher(preamble);
    statedRateHz =
        rate.find()
            ? OptionalDouble.of(
                new Decimals().parse(rate.group(1)) * (rate.group(2) == null ? 1 : 1000))
            : OptionalDouble.empty();
    boolean openBci = preamble.toLowerCase(Locale.ROOT).contains("openbci");
    boolean headed = TableShape.filled(table.headings()) > 0;
    counter = openBci ? 0 : -1;
    if (headed) {
      readHeadings(table, openBci, warnings);
    } else if (openBci) {
      IntStream.rangeClosed(1, openBciChannels(table.headings().size() - 1))
          .forEach(c -> signals.add(new Column(c, null, "uV")));
    } else {
      double step = table.headings().size() > 1 ? evenStep(table.rows()) : Double.NaN;
      time = step > 0 && step != 1 ? 0 : -1;
      IntStream.range(step > 0 ? 1 : 0, table.headings().size())
          .forEach(c -> signals.add(new Column(c, null, table.units().get(c))));
    }
    if (signals.isEmpty()) {
      throw new InvalidInputException("none of its columns is a signal: " + table.headings());
    }
  }

  private void readHeadings(TableShape table, boolean openBci, Warnings warnings) {
    boolean muse =
        table.headings().stream()
                    .filter(heading -> heading.matches("(?i)(RAW_)?(TP9|AF7|AF8|TP10)"))
                    .count()
                == 4
            && table.headings().stream().noneMatch("Cz"::equalsIgnoreCase);
    for (int c = 0; c < table.headings().size(); c++) {
      Matcher heading = HEADING.matcher(table.headings().get(c));
      String label = heading.matches() ? heading.group(1) : table.headings().get(c);
      String unit =
          heading.matches() && heading.group(2) != null ? heading.group(2) : table.units().get(c);
      Matcher timeHeading = TIME.matcher(label);
      int column = c;
      if (timeHeading.matches()) {
        timeUnit = time < 0 ? requireNonNullElse(timeHeading.group(1), unit) : timeUnit;
        time = time < 0 ? c : time;
      } else if (MARKER.matcher(label).matches()) {
        markers.add(c);
      } else if (!COUNTER.matcher(label).matches()
          && (!openBci || label.regionMatches(true, 0, "EXG", 0, 3))) {
        if (table.rows().stream()
            .map(row -> row.get(column))
            .noneMatch(cell -> Decimals.isNumber(cell) || TextReader.isMissing(cell))) {
          warnings.add("the column " + label + " holds text and is left out");
        } else {
          signals.add(new Column(c, label, unit.isEmpty() && (openBci || muse) ? "uV" : unit));
        }
      }
    }
  }

  /**
   * Infers the number of EEG channels, which old OpenBCI files do not state. Three accelerometer
   * columns, and sometimes time stamps, follow the EEG.
   */
  private int openBciChannels(int columns) {
    int channels = statedRateHz.orElse(0) == 200 ? 4 : columns >= 16 ? 16 : 8;
    return Math.min(columns, channels);
  }

  /** Returns the step of the first column if it rises too evenly to be EEG, and otherwise NaN. */
  private static double evenStep(List<List<String>> rows) {
    double[] values =
        rows.stream()
            .map(row -> row.get(0))
            .takeWhile(Decimals::isNumber)
            .mapToDouble(cell -> new Decimals().parse(cell))
            .toArray();
    double step =
        values.length < 20
            ? Double.NaN
            : (values[values.length - 1] - values[0]) / (values.length - 1);
    return IntStream.range(1, values.length)
            .allMatch(i -> Math.abs(values[i] - values[i - 1] - step) < step / 2)
        ? step
        : Double.NaN;
  }
}
