package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apiguardian.api.API;

/** The latest records of each partition of {@code eeg.alerts}, which all subscribers read. */
@API(status = INTERNAL)
public final class AlertLog {
  private static final int BATCH = 256;

  private final long topicId;
  private final int capacity;
  private final Map<Integer, NavigableMap<Long, AlertRecord>> partitions = new TreeMap<>();

  /** Creates a log that keeps up to {@code capacity} records for each partition. */
  public AlertLog(long topicId, int capacity) {
    this.topicId = topicId;
    this.capacity = capacity;
  }

  /** Appends a record, and returns the oldest one if it was evicted to make room. */
  public synchronized Optional<AlertRecord> add(AlertRecord record) {
    NavigableMap<Long, AlertRecord> partition =
        partitions.computeIfAbsent(record.partition(), unused -> new TreeMap<>());
    partition.put(record.offset(), record);
    notifyAll();
    return partition.size() > capacity
        ? Optional.of(partition.pollFirstEntry().getValue())
        : Optional.empty();
  }

  public Position beginning() {
    return new Position(topicId, Map.of());
  }

  public synchronized Position end() {
    Map<Integer, Long> offsets = new TreeMap<>();
    partitions.forEach((number, partition) -> offsets.put(number, partition.lastKey() + 1));
    return new Position(topicId, offsets);
  }

  /**
   * Parses a subscriber's position. A position in an earlier topic of the same name gives the
   * beginning, since the subscriber has seen nothing of this topic.
   */
  public Position resume(String position) {
    Position parsed = Position.parse(position);
    return parsed.topicId() == topicId ? parsed : beginning();
  }

  /**
   * Waits for records after a position, and returns a batch of them, in order within each
   * partition. The batch is empty if none arrives in time.
   */
  public synchronized List<AlertRecord> await(Position from, Duration timeout)
      throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    List<AlertRecord> found = next(from);
    for (long left = timeout.toNanos();
        found.isEmpty() && left > 0;
        left = deadline - System.nanoTime()) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
      found = next(from);
    }
    return found;
  }

  private List<AlertRecord> next(Position from) {
    List<AlertRecord> found = new ArrayList<>();
    partitions.forEach(
        (number, partition) -> {
          Iterator<AlertRecord> rest =
              partition.tailMap(from.offsets().getOrDefault(number, 0L)).values().iterator();
          for (int i = 0; i < BATCH && rest.hasNext(); i++) {
            found.add(rest.next());
          }
        });
    return found;
  }
}
