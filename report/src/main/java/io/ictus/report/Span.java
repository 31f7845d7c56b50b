package io.ictus.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A stretch of a report's time axis, in seconds. */
record Span(double from, double to) {
  double seconds() {
    return Math.max(0, to - from);
  }

  boolean holds(double second) {
    return from <= second && second < to;
  }

  /** Returns the shared part, whose length is 0 if there is none. */
  Span within(Span other) {
    return new Span(Math.max(from, other.from), Math.min(to, other.to));
  }

  /** Whether the two share any time. An instant counts if the other span holds it. */
  boolean meets(Span other) {
    return other.holds(from) || within(other).seconds() > 0;
  }

  /** Returns how much of this span some others cover. Those must not overlap each other. */
  double coveredBy(List<Span> others) {
    return others.stream().mapToDouble(other -> within(other).seconds()).sum();
  }

  /** Returns the parts of this span that none of the others covers, in order. */
  List<Span> without(List<Span> others) {
    List<Span> left = new ArrayList<>();
    double next = from;
    for (Span other : union(others.stream().map(this::within))) {
      left.add(new Span(next, other.from));
      next = other.to;
    }
    left.add(new Span(next, to));
    return union(left.stream());
  }

  /** Joins the spans that touch, drops the empty ones, and puts the rest in order. */
  static List<Span> union(Stream<Span> spans) {
    List<Span> joined = new ArrayList<>();
    for (Span span :
        spans
            .filter(one -> one.seconds() > 0)
            .sorted(Comparator.comparingDouble(Span::from))
            .toList()) {
      int last = joined.size() - 1;
      if (last >= 0 && span.from <= joined.get(last).to) {
        joined.set(last, new Span(joined.get(last).from, Math.max(span.to, joined.get(last).to)));
      } else {
        joined.add(span);
      }
    }
    return joined;
  }

  static double total(List<Span> spans) {
    return spans.stream().mapToDouble(Span::seconds).sum();
  }
}
