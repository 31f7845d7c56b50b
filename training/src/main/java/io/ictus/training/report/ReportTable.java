package io.ictus.training.report;

import io.ictus.training.score.Figures;
import io.ictus.training.score.Szcore;
import io.ictus.training.score.Tally;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table whose first column holds names, and the others figures. */
record ReportTable(List<String> header, List<List<String>> rows) {
  static final String UNDEFINED = "-";

  static ReportTable of(String what, List<Figures> groups) {
    return new ReportTable(
        List.of(
            what,
            "Found",
            "Delay s",
            "Background",
            "Postictal",
            "False/h",
            "Event sens",
            "Event F1",
            "FP/day",
            "Sample F1"),
        groups.stream().map(ReportTable::row).toList());
  }

  static ReportTable ofFalseAlerts(List<Figures> groups) {
    return new ReportTable(
        List.of(
            "EEG",
            "Found",
            "Hours",
            "False",
            "False/day",
            "95 % interval",
            "Early",
            "False status"),
        groups.stream()
            .map(
                figures -> {
                  Tally all = figures.pooled();
                  return List.of(
                      figures.name(),
                      outOf(all.found(), all.seizures()),
                      decimal(all.backgroundSeconds() / 3600, 1),
                      Integer.toString(all.falseAlerts()),
                      decimal(all.falseAlertsPerDay(), 1),
                      range(figures.falseAlertsPerDayInterval(), value -> decimal(value, 1)),
                      Integer.toString(all.earlyAlerts()),
                      Integer.toString(all.falseStatus()));
                })
            .toList());
  }

  /** The heading for one of the names that {@link Figures#byMontage} gives. */
  static String montage(String name) {
    return name.equals(Figures.FEW) ? "Few derivations" : "Full montage";
  }

  static String range(Figures.Interval interval, DoubleFunction<String> format) {
    return Double.isNaN(interval.low())
        ? UNDEFINED
        : format.apply(interval.low()) + " to " + format.apply(interval.high());
  }

  static String percent(double share) {
    return Double.isNaN(share) ? UNDEFINED : decimal(100 * share, 0) + " %";
  }

  static String decimal(double value, int places) {
    return Double.isNaN(value) ? UNDEFINED : String.format(Locale.ROOT, "%." + places + "f", value);
  }

  List<String> toText() {
    List<List<String>> all = Stream.concat(Stream.of(header), rows.stream()).toList();
    int[] widths =
        IntStream.range(0, header.size())
            .map(c -> all.stream().mapToInt(row -> row.get(c).length()).max().orElse(0))
            .toArray();
    return all.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(
                        c -> {
                          String padding = " ".repeat(widths[c] - row.get(c).length());
                          return c == 0 ? row.get(c) + padding : padding + row.get(c);
                        })
                    .collect(Collectors.joining("  ")))
        .toList();
  }

  private static List<String> row(Figures figures) {
    Tally all = figures.pooled();
    return List.of(
        figures.name(),
        outOf(all.found(), all.seizures()),
        decimal(all.medianDelaySeconds(), 1),
        outOf(all.background().alarmed(), all.background().count()),
        outOf(all.postictal().alarmed(), all.postictal().count()),
        decimal(all.falseAlertsPerHour(), 2),
        percent(figures.event(Szcore::sensitivity)),
        percent(figures.event(Szcore::f1)),
        decimal(figures.event(Szcore::falsePositivesPerDay), 1),
        percent(figures.sample(Szcore::f1)));
  }

  private static String outOf(int part, int whole) {
    return whole == 0 ? UNDEFINED : part + "/" + whole;
  }
}
