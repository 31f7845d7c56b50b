package io.ictus.stream;

import static java.util.Objects.requireNonNull;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.FramingState;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.trend.TrendMeter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Caches the signal paths of one task in memory, and saves them to the state stores from which they
 * are rebuilt after a restart. Of a session that has ended or long been silent, only the position
 * is kept, by which late duplicates are known.
 */
final class SessionStore {
  private static final Logger LOG = LoggerFactory.getLogger(SessionStore.class);

  /** When memory is short, a session that has been silent this long gives way. */
  private static final long SILENCE_MILLIS = 60_000;

  /** Measuring more than this again would delay the first frames after a restart. */
  private static final int REWRITTEN_SECONDS = 12;

  /**
   * What is in memory of a stored session.
   *
   * @param bytes an estimate of the heap that it takes, here and in the stores
   * @param path null if it has to be restored
   */
  private record Entry(
      long seenAtMillis, long bytes, boolean hasSignal, @Nullable SignalPath path) {}

  private final List<FrameSpec> specs;
  private final KeyValueStore<String, FramingState> states;
  private final EpochStore epochs;
  private final MemoryLimit memory;
  private final TrendOutput trends;
  private final long startMillis;

  /** The session that has been silent longest comes first. */
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  SessionStore(
      List<FrameSpec> specs,
      KeyValueStore<String, FramingState> states,
      EpochStore epochs,
      MemoryLimit memory,
      TrendOutput trends,
      long nowMillis) {
    this.specs = specs;
    this.states = states;
    this.epochs = epochs;
    this.memory = memory;
    this.trends = trends;
    startMillis = nowMillis;
    List<Map.Entry<String, Entry>> stored = new ArrayList<>();
    try (KeyValueIterator<String, FramingState> all = states.all()) {
      all.forEachRemaining(one -> stored.add(Map.entry(one.key, dormant(one.key, one.value))));
    }
    stored.sort(Comparator.comparingLong(one -> one.getValue().seenAtMillis()));
    stored.forEach(one -> update(one.getKey(), one.getValue()));
  }

  boolean hasEnded(String id) {
    Entry entry = entry(id);
    return entry != null && !entry.hasSignal() && states.get(id).getEnded();
  }

  /**
   * The session's path, started or restored if need be. Empty if the session has ended at a
   * position that was not stored. Once the path has had samples, call {@link #save} or {@link
   * #revert}.
   */
  Optional<SignalPath> find(SessionRef session, SignalFormat format, long nowMillis) {
    String id = session.getId();
    Entry entry = entry(id);
    SignalPath path = entry == null ? null : entry.path();
    if (entry == null) {
      path = new SignalPath(format, specs);
      requireRoom(bytes(id, path), nowMillis);
    } else if (path == null) {
      FramingState state = states.get(id);
      if (!state.getSnapshot().hasRemaining()) {
        return Optional.empty();
      }
      path = restore(session, state);
      if (entry.hasSignal()) {
        update(id, new Entry(entry.seenAtMillis(), bytes(id, path), true, path));
      }
    }
    if (!path.format().equals(format)) {
      throw new InvalidInputException(
          "the channels or rate differ from those the session began with");
    }
    return Optional.of(path);
  }

  void save(String id, SignalPath path, FramedBlock block, long nowMillis) {
    Entry before = entries.get(id);
    long bytes = bytes(id, path);
    if (before != null && !before.hasSignal()) {
      requireRoom(bytes, nowMillis);
    }
    remove(id);
    block.epochs().forEach(epoch -> epochs.save(id, epoch, path.memorySeconds()));
    states.put(id, state(path, ByteBuffer.wrap(block.snapshot()), false, nowMillis));
    update(id, new Entry(nowMillis, bytes, true, path));
  }

  /** Drops the cached path, so that the session continues from what was last saved. */
  void revert(String id) {
    entries.computeIfPresent(
        id,
        (key, entry) -> new Entry(entry.seenAtMillis(), entry.bytes(), entry.hasSignal(), null));
  }

  void end(String id, SignalPath path, long nowMillis) {
    remove(id);
    keepPosition(id, state(path, ByteBuffer.wrap(path.snapshot()), true, nowMillis));
  }

  /** Deletes the signal of sessions that have been silent for that long, and later the sessions. */
  void expire(Duration signalMemory, long nowMillis) {
    for (String id : List.copyOf(entries.keySet())) {
      Entry entry = requireNonNull(entries.get(id));
      long silence = nowMillis - entry.seenAtMillis();
      if (silence > Cluster.SESSION_MEMORY.toMillis()) {
        forget(id);
      } else if (entry.hasSignal() && silence > signalMemory.toMillis()) {
        keepPosition(id, states.get(id));
      }
    }
    forgetSilentWhile(memory::isNearlyReached, nowMillis);
    epochs.retain(
        (id, second) -> {
          Entry entry = entry(id);
          return entry != null
              && entry.hasSignal()
              && (entry.path() == null || entry.path().needsEpoch(second));
        });
  }

  /** Gives the task's share of the memory back. The stores stay as they are. */
  void close() {
    List.copyOf(entries.keySet()).forEach(this::remove);
  }

  /**
   * A session that is sending never gives way, so a flood of new ones cannot harm a watched bed.
   */
  private void requireRoom(long bytes, long nowMillis) {
    forgetSilentWhile(() -> !memory.hasRoomFor(bytes), nowMillis);
    if (!memory.hasRoomFor(bytes)) {
      throw new InvalidInputException(
          "no room for another session in the stream processor's %s MB; give it more heap, or start another"
              .formatted(memory.megabytes()));
    }
  }

  private void forgetSilentWhile(BooleanSupplier needed, long nowMillis) {
    while (needed.getAsBoolean() && !entries.isEmpty()) {
      Map.Entry<String, Entry> oldest = entries.entrySet().iterator().next();
      // After an outage every session seems silent, until its waiting chunks have been read.
      if (nowMillis - Math.max(startMillis, oldest.getValue().seenAtMillis()) < SILENCE_MILLIS) {
        return;
      }
      forget(oldest.getKey());
    }
  }

  private SignalPath restore(SessionRef session, FramingState state) {
    SignalFormat format = new SignalFormat(state.getChannels(), state.getRateHz());
    SignalPath path = new SignalPath(format, specs);
    try {
      Map<Long, Epoch> kept = epochs.read(session.getId());
      ByteBuffer position = SignalPath.withoutSignal(state.getSnapshot());
      path.restore(state.getSnapshot(), second -> Optional.ofNullable(kept.get(second)));
      if (!path.latestEpoch().stream().allMatch(kept::containsKey)) {
        path = new SignalPath(format, specs);
        path.restore(position, second -> Optional.empty());
      }
      rewriteTrends(session, path, kept);
      return path;
    } catch (RuntimeException e) {
      LOG.warn("a session goes on as after a gap, since its state is unusable: {}", e.toString());
      return new SignalPath(format, specs);
    }
  }

  /** Trends are written outside the transaction, so a process that died may have lost its last. */
  private void rewriteTrends(SessionRef session, SignalPath path, Map<Long, Epoch> kept) {
    long latest = path.latestEpoch().orElse(-1);
    Map<Long, Epoch> recent = new HashMap<>(kept);
    recent
        .keySet()
        .removeIf(second -> !path.needsEpoch(second) || second <= latest - REWRITTEN_SECONDS);
    trends.write(
        session, () -> new TrendMeter(path.format().channels(), path.montage()).measureAll(recent));
  }

  private void keepPosition(String id, FramingState state) {
    state.setSnapshot(SignalPath.withoutSignal(state.getSnapshot()));
    states.put(id, state);
    epochs.delete(id);
    update(id, dormant(id, state));
  }

  private void forget(String id) {
    remove(id);
    states.delete(id);
    epochs.delete(id);
  }

  /** The stores decide which sessions exist, and the entries follow them. */
  private @Nullable Entry entry(String id) {
    FramingState state = entries.containsKey(id) ? null : states.get(id);
    if (state != null) {
      update(id, dormant(id, state));
    }
    return entries.get(id);
  }

  private void update(String id, Entry entry) {
    Entry before = entries.put(id, entry);
    memory.add(entry.bytes() - (before == null ? 0 : before.bytes()));
  }

  private void remove(String id) {
    Entry before = entries.remove(id);
    memory.add(before == null ? 0 : -before.bytes());
  }

  private Entry dormant(String id, FramingState state) {
    int snapshot = state.getSnapshot().remaining();
    boolean hasSignal = snapshot > SignalPath.withoutSignal(state.getSnapshot()).remaining();
    long bytes = textBytes(id, state.getChannels()) + snapshot + (hasSignal ? epochs.bytes(id) : 0);
    return new Entry(state.getSeenAtMillis(), bytes, hasSignal, null);
  }

  /** Counts a full ring with its keys, the filters' state, and the resampler's weights. */
  private static long bytes(String id, SignalPath path) {
    long epoch = (long) path.montage().derivations().size() * Epoch.RATE_HZ * Float.BYTES;
    return (epoch + id.length() + 128) * (path.memorySeconds() + 6)
        + (long) (32 * path.format().rateHz())
        + 4 * textBytes(id, path.format().channels());
  }

  private static long textBytes(String id, List<String> labels) {
    return 512 + 5L * id.length() + labels.stream().mapToLong(one -> 3L * one.length() + 8).sum();
  }

  private static FramingState state(
      SignalPath path, ByteBuffer snapshot, boolean ended, long nowMillis) {
    return new FramingState(
        path.format().channels(), path.format().rateHz(), snapshot, ended, nowMillis);
  }
}
