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

  /** {@code capacity} is for each partition. */
  public AlertLog(long topicId, int capacity) {
    this.topicId = topicId;
    this.capacity = capacity;
  }

  /** Returns the record that had to make room, if one did. */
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

  /** Whoever comes from an earlier topic has seen none of this one. */
  public Position resume(String position) {
    Position parsed = Position.parse(position);
    return parsed.topicId() == topicId ? parsed : beginning();
  }

  /** Some of the next records, in order within each partition. Empty if none comes in time. */
  public synchronized List<AlertRecord> await(Position from, Duration patience)
      throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    List<AlertRecord> found = next(from);
    for (long left = patience.toNanos();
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
