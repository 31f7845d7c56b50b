package io.ictus.gateway.health;

import java.util.HashMap;
import java.util.Map;

/**
 * Judges one stage from looks at its consumer group. Lag alone is no stall: a stage has stalled if
 * some partition has had work waiting for five seconds and has not moved. The caller gives the
 * time.
 */
final class StallRule {
  static final long PATIENCE_MILLIS = 5000;

  enum Condition {
    RUNNING,
    STALLED,
    ABSENT,
    UNKNOWN
  }

  record Verdict(Condition condition, long lag) {
    static final Verdict UNKNOWN = new Verdict(Condition.UNKNOWN, 0);
  }

  /** A partition's committed offset and its end. */
  record Progress(long done, long end) {}

  private record Waiting(long offset, long sinceMillis) {}

  private final Map<Integer, Waiting> waiting = new HashMap<>();

  Verdict judge(boolean hasMembers, Map<Integer, Progress> partitions, long nowMillis) {
    long lag = 0;
    for (Map.Entry<Integer, Progress> partition : partitions.entrySet()) {
      Progress progress = partition.getValue();
      if (progress.done() >= progress.end()) {
        waiting.remove(partition.getKey());
      } else {
        lag += progress.end() - progress.done();
        waiting.merge(
            partition.getKey(),
            new Waiting(progress.done(), nowMillis),
            (before, now) -> before.offset() == now.offset() ? before : now);
      }
    }
    if (!hasMembers) {
      return new Verdict(Condition.ABSENT, lag);
    }
    boolean stuck =
        waiting.values().stream().anyMatch(one -> nowMillis - one.sinceMillis() >= PATIENCE_MILLIS);
    return new Verdict(stuck ? Condition.STALLED : Condition.RUNNING, lag);
  }
}
