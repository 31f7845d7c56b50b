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
 * within a subject and between subjects, so that no long seizure or prolific patient dominates.
 */
final class StretchPool {
  /** Shorter ones cannot fill the end of a window. */
  static final double MIN_SECONDS = 5;

  private static final int MAX_ATTEMPTS = 100;

  record Stretch(Recording recording, Span span) {}

  private final TreeMap<Double, Stretch> byCumulativeWeight = new TreeMap<>();
  private double total;

  StretchPool(List<Recording> recordings, Function<Recording, List<Span>> spans) {
    Map<String, List<Stretch>> subjects =
        recordings.stream()
            .flatMap(
                recording ->
                    spans.apply(recording).stream().map(span -> new Stretch(recording, span)))
            .filter(stretch -> stretch.span().seconds() >= MIN_SECONDS)
            .collect(
                Collectors.groupingBy(
                    stretch -> stretch.recording().subject(), TreeMap::new, Collectors.toList()));
    for (List<Stretch> own : subjects.values()) {
      double sum = own.stream().mapToDouble(StretchPool::weight).sum();
      for (Stretch stretch : own) {
        byCumulativeWeight.put(total, stretch);
        total += weight(stretch) / Math.sqrt(sum);
      }
    }
  }

  boolean isEmpty() {
    return byCumulativeWeight.isEmpty();
  }

  /** A stretch that reaches well past {@code pastSeconds} into its file, if one can be found. */
  Stretch draw(double pastSeconds, SplittableRandom random) {
    for (int attempt = 1; ; attempt++) {
      Stretch stretch = byCumulativeWeight.floorEntry(random.nextDouble(total)).getValue();
      if (stretch.span().to() - pastSeconds >= MIN_SECONDS || attempt == MAX_ATTEMPTS) {
        return stretch;
      }
    }
  }

  private static double weight(Stretch stretch) {
    return Math.sqrt(stretch.span().seconds());
  }
}
