package io.ictus.gateway.state;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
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
  private static final int MAX_SERIES = 20_000;

  /** The records that an {@link AlertFilter} cannot tell apart. */
  private record Series(String bed, AlertKind kind, Origin origin) {}

  private final long topicId;
  private final int capacity;
  private final Map<Integer, NavigableMap<Long, AlertRecord>> partitions = new TreeMap<>();
  private final Map<Integer, Long> evictedUntil = new TreeMap<>();
  private final Map<Series, AlertRecord> lastEvicted = new LinkedHashMap<>(16, 0.75f, true);
  private int size;

  /** Creates a log that keeps up to {@code capacity} records of all partitions together. */
  public AlertLog(long topicId, int capacity) {
    this.topicId = topicId;
    this.capacity = capacity;
  }

  /** Appends a record, and returns the one that was evicted to make room, if any. */
  public synchronized Optional<AlertRecord> add(AlertRecord record) {
    NavigableMap<Long, AlertRecord> partition =
        partitions.computeIfAbsent(record.partition(), unused -> new TreeMap<>());
    size += partition.put(record.offset(), record) == null ? 1 : 0;
    notifyAll();
    return size > capacity ? evict() : Optional.empty();
  }

  /**
   * Moves a position past the records that were evicted. It is equal to the given one if the
   * subscriber has missed nothing.
   */
  public synchronized Position pastEvicted(Position from) {
    Map<Integer, Long> offsets = new TreeMap<>(from.offsets());
    evictedUntil.forEach((number, offset) -> offsets.merge(number, offset, Math::max));
    return new Position(from.topicId(), offsets);
  }

  /**
   * Returns the last evicted record of each bed, kind and origin, in the order of their offsets.
   * From these a subscriber with a filter can tell whether it has missed any.
   */
  public synchronized List<AlertRecord> lastEvicted() {
    return lastEvicted.values().stream()
        .sorted(Comparator.comparingLong(AlertRecord::offset))
        .toList();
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

  /**
   * Evicts the oldest record by time. Two thirds of the capacity are reserved for the partitions in
   * equal shares, so that neither a busy partition nor a wrong clock can empty another.
   */
  private Optional<AlertRecord> evict() {
    int reserved = Math.max(1, capacity / 3 * 2 / partitions.size());
    Optional<AlertRecord> oldest =
        partitions.values().stream()
            .filter(partition -> partition.size() > reserved)
            .map(partition -> partition.firstEntry().getValue())
            .min(Comparator.comparingLong(AlertRecord::millis));
    oldest.ifPresent(this::remove);
    return oldest;
  }

  private void remove(AlertRecord record) {
    requireNonNull(partitions.get(record.partition())).remove(record.offset());
    size--;
    evictedUntil.put(record.partition(), record.offset() + 1);
    lastEvicted.put(
        new Series(record.bed(), record.alert().getKind(), record.alert().getSession().getOrigin()),
        record);
    if (lastEvicted.size() > MAX_SERIES) {
      lastEvicted.remove(lastEvicted.keySet().iterator().next());
    }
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
