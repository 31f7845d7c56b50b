package io.ictus.training.data;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/** A stretch of time, in seconds from the start of a recording. */
@API(status = INTERNAL)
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

  /** The span between two times, if the second is later. */
  public static Optional<Span> ifAny(double from, double to) {
    return from < to ? Optional.of(new Span(from, to)) : Optional.empty();
  }

  public Optional<Span> overlap(Span other) {
    return ifAny(Math.max(from, other.from), Math.min(to, other.to));
  }

  /**
   * The parts of this span that lie outside {@code others}, which must be in order of their starts.
   */
  public List<Span> without(List<Span> others) {
    List<Span> left = new ArrayList<>();
    double start = from;
    for (Span other : others) {
      ifAny(start, Math.min(to, other.from)).ifPresent(left::add);
      start = Math.max(start, other.to);
    }
    ifAny(start, to).ifPresent(left::add);
    return left;
  }

  /** Whether a time lies in this span, including both ends. */
  public boolean contains(double time) {
    return from <= time && time <= to;
  }
}
