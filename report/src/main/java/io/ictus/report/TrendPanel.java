package io.ictus.report;

import io.ictus.signal.trend.Step;
import io.ictus.signal.trend.TrendGrid;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One row of the chart of trends. A height in it is given as a share, from 0 at its foot to 1. */
record TrendPanel(Svg chart, TrendGrid grid, Span period, double top, double height) {
  static final double LEFT = 32;
  static final double WIDTH = 136;
  private static final double RIGHT = LEFT + WIDTH;

  static double x(Span period, double second) {
    return LEFT + WIDTH * Math.max(0, Math.min(1, (second - period.from()) / period.seconds()));
  }

  TrendPanel titled(String title, String detail) {
    double middle = top + height / 2;
    chart.with(
        Svg.label("title", 0, middle - 1.5, title),
        Svg.label("muted", 0, middle + 1.5, detail),
        Svg.rect("track", LEFT, top, WIDTH, height));
    return this;
  }

  /**
   * Labels a height. Labels at the edges are moved inwards, so that those of two rows do not meet.
   */
  TrendPanel level(double share, String text) {
    double y = Math.max(top + 1, Math.min(top + height - 1, y(share)));
    chart.with(
        Svg.label("end small", LEFT - 1.2, y, text),
        Svg.line("axis", LEFT - 0.8, y(share), LEFT, y(share)));
    return this;
  }

  TrendPanel rule(double share) {
    chart.with(Svg.line("grid", LEFT, y(share), RIGHT, y(share)));
    return this;
  }

  /** Turns the columns that have a value from grey to white. */
  TrendPanel measured(IntToDoubleFunction values) {
    StringBuilder outline = new StringBuilder();
    IntFunction<Span> edges = column -> new Span(edge(column), edge(column + 1));
    for (Span run :
        Span.union(
            IntStream.range(0, grid.columns())
                .filter(column -> !Double.isNaN(values.applyAsDouble(column)))
                .mapToObj(edges))) {
      outline.append(Svg.bar(run, top, height));
    }
    chart.with(Svg.path("measured", outline), Svg.rect("grid", LEFT, top, WIDTH, height));
    return this;
  }

  /** Fills each column between two heights. A column for which either is NaN stays empty. */
  void band(String style, IntToDoubleFunction lower, IntToDoubleFunction upper) {
    StringBuilder outline = new StringBuilder();
    Deque<String> back = new ArrayDeque<>();
    for (int column = 0; column <= grid.columns(); column++) {
      double low = column < grid.columns() ? y(lower.applyAsDouble(column)) : Double.NaN;
      double high = column < grid.columns() ? y(upper.applyAsDouble(column)) : Double.NaN;
      if (!Double.isNaN(low + high)) {
        double from = edge(column);
        double to = edge(column + 1);
        outline
            .append(back.isEmpty() ? "M" : "L")
            .append(Svg.point(from, high))
            .append('H')
            .append(Svg.mm(to));
        back.push("L" + Svg.point(to, low) + "H" + Svg.mm(from));
      } else if (!back.isEmpty()) {
        back.forEach(outline::append);
        outline.append('Z');
        back.clear();
      }
    }
    chart.with(Svg.path(style, outline));
  }

  /** Draws a spectrum for each column, and the scale of its colours in dB. */
  void spectra(Palette palette, int leastDb, int mostDb, HeatMap.Cells decibels) {
    // The last column may reach beyond the period, and the inner drawing cuts it off.
    double width = WIDTH * grid.columns() * grid.stepSeconds() / period.seconds();
    chart.with(
        Svg.box("svg", LEFT, top, WIDTH, height)
            .with(
                HeatMap.draw(
                    Svg.box("image", 0, 0, width, height),
                    palette,
                    grid.columns(),
                    Step.FREQUENCIES_HZ.size(),
                    (column, bin) -> (decibels.at(column, bin) - leastDb) / (mostDb - leastDb))),
        HeatMap.draw(
            Svg.box("image", RIGHT + 1.2, top, 1.8, height),
            palette,
            1,
            32,
            (column, row) -> row / 31.0),
        Svg.rect("grid", LEFT, top, WIDTH, height),
        Svg.rect("grid", RIGHT + 1.2, top, 1.8, height),
        Svg.label("small", RIGHT + 3.6, top + 1, mostDb + " dB"),
        Svg.label(
            "small", RIGHT + 3.6, top + height - 1, Integer.toString(leastDb).replace('-', '−')));
    List<Double> bins = Step.FREQUENCIES_HZ;
    for (double hz : List.of(1.0, 10.0, 20.0)) {
      level((bins.indexOf(hz) + 0.5) / bins.size(), Words.number(hz, 0));
    }
  }

  private double edge(int column) {
    return x(period, (double) (grid.fromSecond() + column * grid.stepSeconds()));
  }

  private double y(double share) {
    return top + height * (1 - Math.max(0, Math.min(1, share)));
  }
}
