package io.ictus.training.example;

import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Stretches of one kind, to draw from at random. Chances grow with the square root of length,
 * within a group and between groups, so that no long seizure or prolific patient dominates.
 */
final class StretchPool {
  /** Shorter ones cannot fill the end of a window. */
  static final double MIN_SECONDS = 5;

  record Stretch(Recording recording, Span span) {
    /** Up to {@code seconds} from a random place in it. */
    Span anywhere(double seconds, SplittableRandom random) {
      double length = Math.min(seconds, span.seconds());
      double from = span.from() + random.nextDouble() * (span.seconds() - length);
      return new Span(from, from + length);
    }
  }

  private final TreeMap<Double, Stretch> byCumulativeWeight = new TreeMap<>();
  private double total;

  /** Groups the stretches by subject. */
  StretchPool(List<Recording> recordings, Function<Recording, List<Span>> spans) {
    this(recordings, spans, Recording::subject);
  }

  StretchPool(
      List<Recording> recordings,
      Function<Recording, List<Span>> spans,
      Function<Recording, String> group) {
    Map<String, List<Stretch>> groups =
        recordings.stream()
            .flatMap(
                recording ->
                    recording.recorded(spans.apply(recording)).stream()
                        .map(span -> new Stretch(recording, span)))
            .filter(stretch -> stretch.span().seconds() >= MIN_SECONDS)
            .collect(
                Collectors.groupingBy(
                    stretch -> group.apply(stretch.recording()),
                    TreeMap::new,
                    Collectors.toList()));
    for (List<Stretch> own : groups.values()) {
      double share = Math.sqrt(own.stream().mapToDouble(one -> one.span().seconds()).sum());
      double sum = own.stream().mapToDouble(StretchPool::weight).sum();
      for (Stretch stretch : own) {
        byCumulativeWeight.put(total, stretch);
        total += share * weight(stretch) / sum;
      }
    }
  }

  boolean isEmpty() {
    return byCumulativeWeight.isEmpty();
  }

  Stretch draw(SplittableRandom random) {
    return byCumulativeWeight.floorEntry(random.nextDouble(total)).getValue();
  }

  private static double weight(Stretch stretch) {
    return Math.sqrt(stretch.span().seconds());
  }
}
