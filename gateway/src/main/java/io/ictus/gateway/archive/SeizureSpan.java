package io.ictus.gateway.archive;

import io.ictus.schemas.state.KeptStretch;
import java.util.List;
import java.util.Optional;

/**
 * The times of a seizure, and which of its session's seconds are kept for it.
 *
 * @param endSecond {@link #OPEN} while it goes on
 */
record SeizureSpan(String session, long onsetSecond, long endSecond) {
  static final long OPEN = Long.MAX_VALUE;

  /** The most bytes of samples that are kept for one seizure. */
  static final int MAX_BYTES = 64 << 20;

  private static final int MARGIN_SECONDS = 60;

  /** Of a long seizure this much is kept from its onset, and a margin on each side of its end. */
  private static final int OPENING_SECONDS = 600;

  private static final int MAX_SECONDS = OPENING_SECONDS + 3 * MARGIN_SECONDS;

  /** Whole seconds of a session, without the last. */
  record Range(long from, long to) {}

  /** The ranges to keep, in order. If they would hold too many bytes, all parts shrink alike. */
  List<Range> wanted(double bytesPerSecond) {
    double seconds = Math.min(MAX_SECONDS, MAX_BYTES / bytesPerSecond);
    if (endSecond != OPEN && endSecond - onsetSecond + 2 * MARGIN_SECONDS <= seconds) {
      return List.of(range(onsetSecond - MARGIN_SECONDS, endSecond + MARGIN_SECONDS));
    }
    long margin = (long) (MARGIN_SECONDS * seconds / MAX_SECONDS);
    Range opening = range(onsetSecond - margin, onsetSecond + (long) seconds - 3 * margin);
    if (endSecond == OPEN || endSecond + margin <= opening.to()) {
      return List.of(opening);
    }
    return List.of(opening, range(Math.max(opening.to(), endSecond - margin), endSecond + margin));
  }

  /** The first part of some ranges that no kept stretch covers. Both lists are in order. */
  static Optional<Range> firstMissing(List<Range> wanted, List<KeptStretch> kept) {
    for (Range range : wanted) {
      long from = range.from();
      long to = range.to();
      for (KeptStretch stretch : kept) {
        if (stretch.getFromSecond() <= from) {
          from = Math.max(from, stretch.getToSecond());
        } else {
          to = Math.min(to, stretch.getFromSecond());
        }
      }
      if (from < to) {
        return Optional.of(new Range(from, to));
      }
    }
    return Optional.empty();
  }

  private static Range range(long from, long to) {
    return new Range(Math.max(0, from), to);
  }
}
