package io.ictus.report;

import static j2html.TagCreator.h2;
import static j2html.TagCreator.section;

import io.ictus.signal.trend.Hemisphere;
import io.ictus.signal.trend.TrendGrid;
import j2html.tags.DomContent;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws the trends, the seizures and the time without usable signal on one axis. */
final class TrendChart {
  private static final long[] TICK_SECONDS = {
    1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400
  };
  private static final int MAX_TICKS = 12;
  private static final double GAP = 1.1;
  private static final double LANE = 3;

  /** A mark is at least this wide, so that a few seconds of a week still show. */
  private static final double LEAST_MARK = 0.3;

  private final Assessment assessment;
  private final Span period;
  private final Svg chart = new Svg("g");
  private double bottom;

  private TrendChart(Assessment assessment) {
    this.assessment = assessment;
    period = assessment.findings().period();
  }

  static @Nullable DomContent of(Assessment assessment) {
    return assessment.findings().period().seconds() > 0
        ? new TrendChart(assessment).render()
        : null;
  }

  private DomContent render() {
    TrendGrid grid = assessment.findings().trends();
    boolean measured =
        grid != null && IntStream.range(0, grid.columns()).anyMatch(c -> hasAny(grid, c));
    lane("Seizures", "seizure", assessment.seizures().stream().map(Seizure::reported).toList());
    lane("Signal missing", "missing", assessment.quality().missing());
    lane("Signal poor", "poor", assessment.quality().poor());
    if (grid != null && measured) {
      panels(grid);
    }
    timeAxis();
    return section(
            h2("Trends"),
            Svg.drawing(bottom, "Trends of the EEG over the period").with(chart),
            Tables.note(
                grid != null && measured
                    ? "Machine measures. A column is %s wide. Grey means that there is no measure: the signal was missing or faulty, or its trends are no longer kept. Power is in dB above 1 µV²/Hz, and rhythmicity in dB above the broad spectrum. Suppression is the share of time under 10 µV."
                            .formatted(Words.duration((double) grid.stepSeconds()))
                        + (grid.isSided()
                            ? ""
                            : " No derivation lies over one hemisphere, so the sides are not shown apart.")
                    : "No trends are available for this period."))
        .withClass("whole");
  }

  private static boolean hasAny(TrendGrid grid, int column) {
    return !Double.isNaN(grid.probability(column))
        || Stream.of(Hemisphere.values()).anyMatch(side -> grid.has(side, column));
  }

  private void panels(TrendGrid grid) {
    panel(grid, 8, "Seizure probability", "highest score")
        .measured(column -> isAssessed(grid, column) ? grid.probability(column) : Double.NaN)
        .level(0, "0")
        .level(1, "1")
        .rule(0.5)
        .band("probability", column -> 0, grid::probability);
    List<Hemisphere> sides =
        grid.isSided() ? List.of(Hemisphere.values()) : List.of(Hemisphere.LEFT);
    for (Hemisphere side : sides) {
      panel(grid, 13, "Spectrogram", name(grid, side) + ", Hz")
          .spectra(Palette.HEAT, -10, 30, (column, bin) -> grid.power(side, column, bin));
    }
    for (Hemisphere side : sides) {
      panel(grid, 10, "Rhythmicity", name(grid, side) + ", Hz")
          .spectra(Palette.INK, 3, 15, (column, bin) -> grid.rhythmicity(side, column, bin));
    }
    for (Hemisphere side : sides) {
      TrendPanel panel =
          panel(grid, 11, "aEEG", name(grid, side) + ", µV")
              .measured(column -> grid.lower(side, column));
      for (int microvolts : new int[] {0, 10, 100}) {
        panel.level(amplitude(microvolts), Integer.toString(microvolts));
      }
      panel
          .rule(amplitude(10))
          .rule(amplitude(100))
          .band(
              style(side),
              column -> amplitude(grid.lower(side, column)),
              column -> amplitude(grid.upper(side, column)));
    }
    for (Hemisphere side : sides) {
      panel(grid, 6, "Suppression", name(grid, side) + ", %")
          .measured(column -> grid.suppression(side, column))
          .level(0, "0")
          .level(1, "100")
          .band(style(side), column -> 0, column -> grid.suppression(side, column));
    }
    if (grid.isSided()) {
      TrendPanel panel = panel(grid, 9, "Asymmetry", "larger side, %").measured(grid::asymmetry);
      panel.level(1, "R 50").level(0.5, "0").level(0, "L 50").rule(0.5);
      panel.band("left", column -> 0.5 + Math.min(0, grid.asymmetry(column)), column -> 0.5);
      panel.band("right", column -> 0.5, column -> 0.5 + Math.max(0, grid.asymmetry(column)));
    }
  }

  /** A low score on poor signal means nothing, so it is not drawn like one on good signal. */
  private boolean isAssessed(TrendGrid grid, int column) {
    double middle = grid.fromSecond() + (column + 0.5) * grid.stepSeconds();
    return assessment.quality().poor().stream().noneMatch(span -> span.holds(middle));
  }

  private TrendPanel panel(TrendGrid grid, double height, String title, String detail) {
    TrendPanel panel = new TrendPanel(chart, grid, period, bottom, height).titled(title, detail);
    bottom += height + GAP;
    return panel;
  }

  /** The scale of an aEEG is linear up to 10 µV and logarithmic above. This one ends near 600. */
  private static double amplitude(double microvolts) {
    return 0.36 * (microvolts <= 10 ? microvolts / 10 : Math.log10(microvolts));
  }

  private static String name(TrendGrid grid, Hemisphere side) {
    return grid.isSided() ? style(side) : "all";
  }

  private static String style(Hemisphere side) {
    return side.name().toLowerCase(Locale.ROOT);
  }

  private void lane(String title, String style, List<Span> spans) {
    StringBuilder marks = new StringBuilder();
    for (Span mark : Span.union(spans.stream().map(this::mark))) {
      marks.append(Svg.bar(mark, bottom, LANE));
    }
    chart.with(
        Svg.label("title", 0, bottom + LANE / 2, title),
        Svg.rect("grid", TrendPanel.LEFT, bottom, TrendPanel.WIDTH, LANE),
        Svg.path(style, marks));
    bottom += LANE + GAP;
  }

  /** Returns the left and right edges of a span's mark. */
  private Span mark(Span span) {
    double from = TrendPanel.x(period, span.from());
    return new Span(from, Math.max(from + LEAST_MARK, TrendPanel.x(period, span.to())));
  }

  private void timeAxis() {
    TimeAxis axis = assessment.findings().axis();
    long step =
        LongStream.of(TICK_SECONDS)
            .filter(
                seconds -> period.seconds() / seconds <= (seconds < 60 ? MAX_TICKS - 2 : MAX_TICKS))
            .findFirst()
            .orElse(86_400 * (long) Math.ceil(period.seconds() / 86_400 / MAX_TICKS));
    String day = "";
    for (double tick : axis.ticks(period, step)) {
      double x = TrendPanel.x(period, tick);
      chart.with(
          Svg.line("time", x, 0, x, bottom),
          Svg.line("axis", x, bottom - GAP, x, bottom),
          Svg.label("middle", x, bottom + 1.6, axis.tick(tick, step)),
          axis.day(tick).equals(day)
              ? null
              : Svg.label("middle muted", x, bottom + 4.6, axis.day(tick)));
      day = axis.day(tick);
    }
    bottom += 6.5;
  }
}
