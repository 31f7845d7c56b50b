package io.ictus.report;

import io.ictus.signal.display.DisplayFilters;
import io.ictus.signal.display.DisplayMontage;
import io.ictus.signal.display.Trace;
import io.ictus.signal.display.Traces;
import io.ictus.signal.montage.ChannelLabel;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws the EEG round a seizure's onset, with negative up. Printed at full size, it is to scale.
 */
final class StripChart {
  static final int BEFORE_SECONDS = 6;
  static final int SECONDS = 16;

  private static final int MM_PER_SECOND = 10;
  private static final double LEFT = Svg.WIDTH - SECONDS * MM_PER_SECOND - 0.5;
  private static final double TOP = 7;
  private static final double GROUP_GAP = 1.2;
  private static final int MAX_EEG_ROWS = 32;
  private static final int[] MICROVOLTS_PER_MM = {
    2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 200, 500, 1000
  };

  /** Each of these intervals is drawn as its lowest and its highest sample. */
  private static final int INTERVALS_HZ = 64;

  /** Heights are written in whole steps, which keeps them short. */
  private static final int STEPS_PER_MM = 12;

  /**
   * A trace is cut off this many rows from its own, so that one loose electrode hides no others.
   */
  private static final double REACH_ROWS = 2.5;

  private final Seizure seizure;
  private final Traces page;
  private final List<Trace> eeg;
  private final List<Trace> rows;
  private final double spacing;
  private final int gain;

  StripChart(Seizure seizure, Traces page) {
    this.seizure = seizure;
    this.page = page;
    eeg = page.traces().stream().filter(trace -> trace.kind() == Trace.Kind.EEG).toList();
    List<Trace> shown = eeg.stream().limit(MAX_EEG_ROWS).toList();
    rows =
        Stream.concat(
                shown.stream(),
                page.traces().stream().filter(trace -> trace.kind() == Trace.Kind.ECG).limit(1))
            .toList();
    spacing = Math.min(14, 80.0 / Math.max(1, rows.size()));
    double[] sizes = shown.stream().mapToDouble(StripChart::size).sorted().toArray();
    double large = sizes.length == 0 ? 0 : sizes[sizes.length * 2 / 3];
    gain =
        IntStream.of(MICROVOLTS_PER_MM)
            .filter(one -> large / one <= 0.7 * spacing)
            .findFirst()
            .orElse(MICROVOLTS_PER_MM[MICROVOLTS_PER_MM.length - 1]);
  }

  /** Says how the traces were made. */
  String settings(DisplayFilters filters) {
    return "%s; %s to %s Hz, %s notch; negative up; %s µV/mm and %s mm/s in print."
            .formatted(
                page.montage() == DisplayMontage.RECORDED ? "As recorded" : "Longitudinal bipolar",
                Words.number(filters.lowHz(), 1),
                Words.number(Math.min(filters.highHz(), page.traces().get(0).rateHz() / 2), 1),
                filters.notchHz() == 0 ? "no" : Words.number(filters.notchHz(), 0) + " Hz",
                gain,
                MM_PER_SECOND)
        + (eeg.size() > MAX_EEG_ROWS
            ? " Only the first " + MAX_EEG_ROWS + " of " + eeg.size() + " channels are shown."
            : "");
  }

  Svg draw(TimeAxis axis) {
    Svg traces = new Svg("g");
    // A few wide rows need room above and below, for waves that outgrow them.
    double margin = Math.max(0, spacing - 7);
    double y = TOP + margin - spacing / 2;
    for (int r = 0; r < rows.size(); r++) {
      Trace row = rows.get(r);
      y += spacing + (r > 0 && row.group() != rows.get(r - 1).group() ? GROUP_GAP : 0);
      boolean named = seizure.derivations().stream().anyMatch(name -> isSame(name, row.label()));
      traces.with(
          Svg.label(
              named ? "end title" : "end",
              LEFT - 1,
              y,
              (named ? "▶ " : "") + Words.plain(row.label(), 11)),
          trace(row, y));
    }
    double foot = y + spacing / 2 + margin + 3;
    double start = (double) (seizure.part().offsetSeconds() + page.fromSecond());
    Span shown = new Span(start, start + SECONDS);
    Svg chart = Svg.drawing(foot + 10, "EEG round the onset of the seizure");
    for (double tick : axis.ticks(shown, 1)) {
      chart.with(Svg.line("grid", x(tick - start), TOP - 3, x(tick - start), foot));
    }
    for (double tick : axis.ticks(new Span(start + 0.3, shown.to() - 0.7), 2)) {
      chart.with(Svg.label("middle small", x(tick - start), foot + 1.6, axis.tick(tick, 2)));
    }
    double onset = x(seizure.span().from() - start);
    chart.with(
        Svg.rect(
            "seizure",
            onset,
            TOP - 3.8,
            MM_PER_SECOND * shown.within(seizure.span()).seconds(),
            0.8),
        Svg.line("onset", onset, 0, onset, foot),
        Svg.label(
            "title",
            onset + 1,
            1.3,
            seizure.whole().from() < seizure.span().from()
                ? "Already going on"
                : "Estimated onset"));
    return chart.with(traces, scaleBar(foot + 9));
  }

  private Svg scaleBar(double y) {
    int microvolts = 5 * gain;
    double x = x(SECONDS - 3);
    return new Svg("g")
        .with(
            Svg.path("scale", "M" + Svg.point(x, y - 5) + "v5h" + MM_PER_SECOND),
            Svg.label("end", x - 1, y - 2.5, microvolts + " µV"),
            Svg.label("middle", x + MM_PER_SECOND / 2.0, y - 1.8, "1 s"));
  }

  private Svg trace(Trace row, double y) {
    // The ECG is drawn to fit its row, since only its rhythm matters here.
    double perMm = row.kind() == Trace.Kind.ECG ? Math.max(1e-9, 5 * size(row) / spacing) : gain;
    double reach = REACH_ROWS * spacing;
    float[] values = row.values();
    double perInterval = Math.max(2, row.rateHz() / INTERVALS_HZ);
    StringBuilder steps = new StringBuilder();
    long lastX = -1;
    long lastY = 0;
    for (int interval = 0; Math.round(interval * perInterval) < values.length; interval++) {
      int from = (int) Math.round(interval * perInterval);
      int to = (int) Math.min(values.length, Math.round((interval + 1) * perInterval));
      for (int i : extremes(values, from, to)) {
        if (Float.isNaN(values[i])) {
          lastX = -1;
          continue;
        }
        // SVG counts heights downwards, which puts negative up.
        long nextY =
            Math.round(STEPS_PER_MM * Math.max(-reach, Math.min(reach, values[i] / perMm)));
        if (lastX < 0) {
          steps.append('M').append(i).append(' ').append(nextY).append("l0 0");
        } else {
          steps
              .append(' ')
              .append(i - lastX)
              .append(nextY < lastY ? "" : " ")
              .append(nextY - lastY);
        }
        lastX = i;
        lastY = nextY;
      }
    }
    String style =
        row.side() == Trace.Side.LEFT ? "left" : row.side() == Trace.Side.RIGHT ? "right" : "other";
    return Svg.path("trace " + style, steps)
        .attr(
            "transform",
            "translate(%s) scale(%s %s)"
                .formatted(
                    Svg.point(LEFT, y),
                    Words.number(MM_PER_SECOND / row.rateHz(), 7),
                    Words.number(1.0 / STEPS_PER_MM, 7)));
  }

  /** Returns the positions of the lowest and highest values in order, or that of a missing one. */
  private static int[] extremes(float[] values, int from, int to) {
    int low = from;
    int high = from;
    for (int i = from; i < to; i++) {
      if (Float.isNaN(values[i])) {
        return new int[] {i};
      }
      low = values[i] < values[low] ? i : low;
      high = values[i] > values[high] ? i : high;
    }
    return low == high ? new int[] {low} : new int[] {Math.min(low, high), Math.max(low, high)};
  }

  /** Returns the magnitude that 95 % of a trace stays within. */
  private static double size(Trace trace) {
    double[] magnitudes =
        IntStream.range(0, trace.values().length)
            .mapToDouble(i -> Math.abs(trace.values()[i]))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return magnitudes.length == 0 ? 0 : magnitudes[magnitudes.length * 19 / 20];
  }

  private static boolean isSame(String derivation, String label) {
    return ChannelLabel.parse(derivation).equals(ChannelLabel.parse(label));
  }

  private static double x(double seconds) {
    return LEFT + MM_PER_SECOND * seconds;
  }
}
