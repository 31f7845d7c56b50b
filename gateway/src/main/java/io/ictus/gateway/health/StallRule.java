package io.ictus.gateway.health;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Judges one stage from successive readings of its consumer group's offsets. It has stalled if some
 * partition has had work waiting for five seconds and has not moved. It is behind if it moves, but
 * some record has waited for ten. The caller gives the time.
 */
final class StallRule {
  static final long PATIENCE_MILLIS = 5000;

  private static final int MAX_ENDS = 10_000;

  enum Condition {
    RUNNING,
    BEHIND,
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

  /**
   * For each partition, the end offsets that the stage has not reached, and when each was first
   * seen.
   */
  private final Map<Integer, NavigableMap<Long, Long>> ends = new HashMap<>();

  Verdict judge(boolean hasMembers, Map<Integer, Progress> partitions, long nowMillis) {
    long lag = 0;
    for (Map.Entry<Integer, Progress> partition : partitions.entrySet()) {
      Progress progress = partition.getValue();
      NavigableMap<Long, Long> seen =
          ends.computeIfAbsent(partition.getKey(), unused -> new TreeMap<>());
      if (seen.size() < MAX_ENDS) {
        seen.putIfAbsent(progress.end(), nowMillis);
      }
      seen.headMap(progress.done(), true).clear();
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
    boolean behind =
        ends.values().stream()
            .anyMatch(
                seen ->
                    !seen.isEmpty()
                        && nowMillis - seen.firstEntry().getValue() >= 2 * PATIENCE_MILLIS);
    return new Verdict(
        stuck ? Condition.STALLED : behind ? Condition.BEHIND : Condition.RUNNING, lag);
  }
}
