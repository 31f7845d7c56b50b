package io.ictus.training.score;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.alert.AlertSettings;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** How the figures change with the threshold, from the strictest to the most lenient. */
@API(status = INTERNAL)
public record Curve(List<Point> points) {
  private static final int STRICTEST_PERCENT = 99;
  private static final int MOST_LENIENT_PERCENT = 30;

  public record Point(AlertSettings settings, Tally tally) {}

  /** Tries each threshold, with the other settings as in {@code pattern}. */
  public static Curve of(List<ScoreSeries> series, AlertSettings pattern) {
    return new Curve(
        IntStream.iterate(
                STRICTEST_PERCENT,
                percent -> percent >= MOST_LENIENT_PERCENT,
                percent -> percent - 1)
            .mapToObj(percent -> pattern.raisingAt(percent / 100.0))
            .map(
                settings ->
                    new Point(
                        settings,
                        Tally.of(series.stream().map(one -> one.alerts(settings)).toList())))
            .toList());
  }
}
