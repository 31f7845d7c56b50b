package io.ictus.training.data;

import io.ictus.signal.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** A stretch of time, in seconds from the start of a recording. */
public record Span(double from, double to) {
  public Span {
    if (!(from >= 0 && to >= from && Double.isFinite(to))) {
      throw new InvalidInputException("no event can run from " + from + " s to " + to + " s");
    }
  }

  public double seconds() {
    return to - from;
  }

  /**
   * Joins spans, given in order of their starts, that overlap or are less than {@code gapSeconds}
   * apart.
   */
  public static List<Span> join(List<Span> spans, double gapSeconds) {
    List<Span> joined = new ArrayList<>();
    for (Span span : spans) {
      int last = joined.size() - 1;
      if (last >= 0 && span.from - joined.get(last).to < gapSeconds) {
        joined.set(last, new Span(joined.get(last).from, Math.max(joined.get(last).to, span.to)));
      } else {
        joined.add(span);
      }
    }
    return joined;
  }
}
