package io.ictus.training.report;

import io.ictus.training.data.Span;
import io.ictus.training.score.Curve;
import io.ictus.training.score.Outcome;
import io.ictus.training.score.ScoreSeries;
import io.ictus.training.score.Tally;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Draws the report's plots as inline SVG. They hold no text from the data, so nothing needs
 * escaping. Colours come from the page's CSS classes.
 */
final class Plots {
  private static final int WIDTH = 560;
  private static final int CURVE_HEIGHT = 260;
  private static final int TIMELINE_HEIGHT = 30;
  private static final int MAX_PER_DAY = 300;
  private static final int[] MARKED_PER_DAY = {0, 3, 10, 30, 100, MAX_PER_DAY};

  private Plots() {}

  /** Sensitivity against false alerts, with a dot for the settings in use. */
  static String curve(Curve curve, Tally chosen) {
    if (Double.isNaN(chosen.sensitivity() + chosen.falseAlertsPerHour())) {
      return "<p>The curve needs both seizures and background.</p>";
    }
    StringBuilder svg =
        new StringBuilder(
            tag(
                "<svg class=curve role=img aria-label='Sensitivity against false alerts' viewBox='-50 -15 %s %s'>",
                WIDTH + 70, CURVE_HEIGHT + 60));
    for (int step = 0; step <= 5; step++) {
      double x = x(MARKED_PER_DAY[step]);
      double y = CURVE_HEIGHT * (1 - step / 5.0);
      svg.append(tag("<path class=grid d='M%s 0V%sM0 %sH%s'/>", x, CURVE_HEIGHT, y, WIDTH))
          .append(
              tag(
                  "<text x=%s y=%s text-anchor=middle>%s</text>",
                  x, CURVE_HEIGHT + 18, MARKED_PER_DAY[step]))
          .append(tag("<text x=-8 y=%s text-anchor=end>%s %%</text>", y + 4, 20 * step));
    }
    String points =
        curve.points().stream()
            .map(Curve.Point::tally)
            .takeWhile(tally -> tally.falseAlertsPerDay() <= MAX_PER_DAY)
            .map(tally -> tag("%s,%s", x(tally), y(tally)))
            .collect(Collectors.joining(" "));
    return svg
        + "<polyline class=score points='"
        + points
        + "'/>"
        + tag("<circle class=alert cx=%s cy=%s r=5 />", x(chosen), y(chosen))
        + tag(
            "<text x=%s y=%s text-anchor=middle>false alerts a day of background</text></svg>",
            WIDTH / 2.0, CURVE_HEIGHT + 38);
  }

  /**
   * Labelled seizures as bands, the score as a line, and each alert as a stem with a bar beneath.
   */
  static String timeline(Outcome outcome, Optional<ScoreSeries> series) {
    double scale = WIDTH / outcome.recording().seconds();
    StringBuilder svg =
        new StringBuilder(
            tag(
                "<svg role=img aria-label=Timeline viewBox='0 0 %s %s'>",
                WIDTH, TIMELINE_HEIGHT + 5));
    for (Span seizure : outcome.recording().seizures()) {
      svg.append(
          tag(
              "<rect class=seizure x=%s width=%s height=%s />",
              seizure.from() * scale, Math.max(1, seizure.seconds() * scale), TIMELINE_HEIGHT));
    }
    double[] peaks = series.map(scores -> scores.peaks(WIDTH / 2)).orElse(new double[0]);
    svg.append(
        IntStream.range(0, peaks.length)
            .mapToObj(
                i ->
                    tag(
                        "%s,%s",
                        (i + 1.0) * WIDTH / peaks.length, TIMELINE_HEIGHT * (1 - peaks[i])))
            .collect(Collectors.joining(" ", "<polyline class=score points='", "'/>")));
    for (Outcome.Detection alert : outcome.detections()) {
      svg.append(
              tag(
                  "<rect class=alert x=%s width=2 height=%s />",
                  alert.atSeconds() * scale - 1, TIMELINE_HEIGHT))
          .append(
              tag(
                  "<rect class=alert x=%s y=%s width=%s height=4 />",
                  alert.span().from() * scale, TIMELINE_HEIGHT, alert.span().seconds() * scale));
    }
    return svg + "</svg>";
  }

  private static double x(Tally tally) {
    return x(tally.falseAlertsPerDay());
  }

  /** The scale is log(1 + x), so that it shows both zero and large numbers of alerts. */
  private static double x(double perDay) {
    return WIDTH * Math.min(1, Math.log1p(perDay) / Math.log1p(MAX_PER_DAY));
  }

  private static double y(Tally tally) {
    return CURVE_HEIGHT * (1 - tally.sensitivity());
  }

  @SuppressWarnings("AnnotateFormatMethod") // The numbers are turned into text first.
  private static String tag(String pattern, double... numbers) {
    return pattern.formatted(
        Arrays.stream(numbers)
            .mapToObj(number -> ReportTable.decimal(number, 1).replaceFirst("\\.0$", ""))
            .toArray());
  }
}
