package io.ictus.training.score;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.training.data.Span;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Counts by the rules of SzCORE (Dan et al. 2024), as the timescoring package applies them.
 *
 * @param reference events, or seconds, that are labelled as seizure
 * @param seconds the length of what was scored
 */
@API(status = INTERNAL)
public record Szcore(long reference, long truePositives, long falsePositives, double seconds) {
  static final Szcore NONE = new Szcore(0, 0, 0, 0);
  static final double TOLERANCE_BEFORE_SECONDS = 30;
  static final double TOLERANCE_AFTER_SECONDS = 60;

  private static final int EVENT_GRID_HZ = 10;
  private static final double MERGE_SECONDS = 90;
  private static final double MAX_EVENT_SECONDS = 300;

  /** Event scoring. Both lists are in order of their starts. */
  public static Szcore events(List<Span> reference, List<Span> hypothesis, double seconds) {
    List<Span> seizures = normalise(reference);
    List<Span> detections = normalise(hypothesis);
    BitSet detected = mask(detections, EVENT_GRID_HZ, seconds);
    List<Span> found =
        seizures.stream()
            .map(
                s ->
                    new Span(
                        Math.max(0, s.from() - TOLERANCE_BEFORE_SECONDS),
                        s.to() + TOLERANCE_AFTER_SECONDS))
            .filter(widened -> touches(widened, detected))
            .toList();
    BitSet explained = mask(found, EVENT_GRID_HZ, seconds);
    return new Szcore(
        seizures.size(),
        found.size(),
        detections.stream().filter(d -> !touches(d, explained)).count(),
        seconds);
  }

  /** Sample scoring: second by second, with no tolerance. */
  public static Szcore samples(List<Span> reference, List<Span> hypothesis, double seconds) {
    BitSet labelled = mask(reference, 1, seconds);
    BitSet detected = mask(hypothesis, 1, seconds);
    int all = detected.cardinality();
    detected.and(labelled);
    return new Szcore(
        labelled.cardinality(), detected.cardinality(), all - detected.cardinality(), seconds);
  }

  /** The sensitivity. Like the other ratios, it is NaN where it is undefined. */
  public double sensitivity() {
    return (double) truePositives / reference;
  }

  public double precision() {
    return (double) truePositives / (truePositives + falsePositives);
  }

  public double f1() {
    return 2.0 * truePositives / (reference + truePositives + falsePositives);
  }

  public double falsePositivesPerDay() {
    return falsePositives * 86_400.0 / seconds;
  }

  Szcore plus(Szcore other) {
    return new Szcore(
        reference + other.reference,
        truePositives + other.truePositives,
        falsePositives + other.falsePositives,
        seconds + other.seconds);
  }

  private static List<Span> normalise(List<Span> events) {
    List<Span> pieces = new ArrayList<>();
    for (Span event : Span.join(events, MERGE_SECONDS)) {
      double from = event.from();
      for (; event.to() - from > MAX_EVENT_SECONDS; from += MAX_EVENT_SECONDS) {
        pieces.add(new Span(from, from + MAX_EVENT_SECONDS));
      }
      pieces.add(new Span(from, event.to()));
    }
    return pieces;
  }

  private static BitSet mask(List<Span> spans, int rateHz, double seconds) {
    BitSet mask = new BitSet();
    spans.forEach(
        span ->
            mask.set(
                tick(Math.min(span.from(), seconds), rateHz),
                tick(Math.min(span.to(), seconds), rateHz)));
    return mask;
  }

  private static boolean touches(Span span, BitSet mask) {
    int next = mask.nextSetBit(tick(span.from(), EVENT_GRID_HZ));
    return next >= 0 && next < tick(span.to(), EVENT_GRID_HZ);
  }

  /** Converts a time to an index on the grid. Halves round to the even neighbour, as in Python. */
  private static int tick(double seconds, int rateHz) {
    return (int) Math.rint(seconds * rateHz);
  }
}
