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
 * Spans of recordings of one class, to draw from at random. A group's probability grows with the
 * square root of its total length, and a span's probability within its group with the square root
 * of its own. This keeps a long seizure, or a patient with many, from dominating.
 */
final class SpanPool {
  /** Shorter spans are left out, because they cannot fill the end of a window. */
  static final double MIN_SECONDS = 5;

  record RecordingSpan(Recording recording, Span span) {
    /** Returns up to {@code seconds} from a random place in this span. */
    Span randomSpan(double seconds, SplittableRandom random) {
      double length = Math.min(seconds, span.seconds());
      double from = span.from() + random.nextDouble() * (span.seconds() - length);
      return new Span(from, from + length);
    }
  }

  private final TreeMap<Double, RecordingSpan> byCumulativeWeight = new TreeMap<>();
  private double total;

  /** Groups the spans by subject. */
  SpanPool(List<Recording> recordings, Function<Recording, List<Span>> spans) {
    this(recordings, spans, Recording::subject);
  }

  SpanPool(
      List<Recording> recordings,
      Function<Recording, List<Span>> spans,
      Function<Recording, String> group) {
    Map<String, List<RecordingSpan>> groups =
        recordings.stream()
            .flatMap(
                recording ->
                    recording.recorded(spans.apply(recording)).stream()
                        .map(span -> new RecordingSpan(recording, span)))
            .filter(entry -> entry.span().seconds() >= MIN_SECONDS)
            .collect(
                Collectors.groupingBy(
                    entry -> group.apply(entry.recording()), TreeMap::new, Collectors.toList()));
    for (List<RecordingSpan> own : groups.values()) {
      double share = Math.sqrt(own.stream().mapToDouble(one -> one.span().seconds()).sum());
      double sum = own.stream().mapToDouble(SpanPool::weight).sum();
      for (RecordingSpan entry : own) {
        byCumulativeWeight.put(total, entry);
        total += share * weight(entry) / sum;
      }
    }
  }

  boolean isEmpty() {
    return byCumulativeWeight.isEmpty();
  }

  RecordingSpan draw(SplittableRandom random) {
    return byCumulativeWeight.floorEntry(random.nextDouble(total)).getValue();
  }

  private static double weight(RecordingSpan entry) {
    return Math.sqrt(entry.span().seconds());
  }
}
