package io.ictus.stream;

import io.ictus.schemas.state.FramingState;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Caches the signal paths of one task in memory, and saves them to the state stores from which they
 * are rebuilt after a restart.
 */
final class SessionStore {
  private final List<FrameSpec> specs;
  private final KeyValueStore<String, FramingState> states;
  private final KeyValueStore<String, byte[]> epochs;
  private final Map<String, SignalPath> paths = new HashMap<>();

  SessionStore(
      List<FrameSpec> specs,
      KeyValueStore<String, FramingState> states,
      KeyValueStore<String, byte[]> epochs) {
    this.specs = specs;
    this.states = states;
    this.epochs = epochs;
  }

  /** The session's path, started or restored if need be; empty once the session has ended. */
  Optional<SignalPath> find(String id, SignalFormat format) {
    SignalPath path = paths.get(id);
    if (path == null) {
      FramingState state = states.get(id);
      if (state != null && state.getEnded()) {
        return Optional.empty();
      }
      path = state == null ? new SignalPath(format, specs) : restore(id, state);
      paths.put(id, path);
    }
    if (!path.format().equals(format)) {
      throw new InvalidInputException(
          "the channels or rate differ from those the session began with");
    }
    return Optional.of(path);
  }

  void saveEpoch(String id, SignalPath path, Epoch epoch) {
    epochs.put(slot(id, epoch.second() % path.memorySeconds()), epoch.toBytes());
  }

  void save(String id, SignalPath path, long nowMillis) {
    states.put(
        id,
        new FramingState(
            path.format().channels(),
            path.format().rateHz(),
            ByteBuffer.wrap(path.snapshot()),
            false,
            nowMillis));
  }

  /** Leaves a marker, so that a late duplicate does not start the session again. */
  void end(String id, SignalFormat format, long nowMillis) {
    release(id);
    states.put(
        id,
        new FramingState(
            format.channels(), format.rateHz(), ByteBuffer.allocate(0), true, nowMillis));
  }

  void forgetSilentSince(long millis) {
    List<String> silent = new ArrayList<>();
    try (KeyValueIterator<String, FramingState> all = states.all()) {
      all.forEachRemaining(
          entry -> {
            if (entry.value.getSeenAtMillis() < millis) {
              silent.add(entry.key);
            }
          });
    }
    for (String id : silent) {
      release(id);
      states.delete(id);
    }
  }

  private SignalPath restore(String id, FramingState state) {
    Map<Long, Epoch> kept = new HashMap<>();
    slots(id)
        .map(epochs::get)
        .map(Epoch::fromBytes)
        .forEach(epoch -> kept.put(epoch.second(), epoch));
    SignalPath path =
        new SignalPath(new SignalFormat(state.getChannels(), state.getRateHz()), specs);
    path.restore(state.getSnapshot(), second -> Optional.ofNullable(kept.get(second)));
    return path;
  }

  private void release(String id) {
    paths.remove(id);
    slots(id).forEach(epochs::delete);
  }

  /**
   * The keys of a session's stored epochs, including any that a model with a longer window left.
   */
  private Stream<String> slots(String id) {
    return LongStream.range(0, FrameSpec.MAX_SECONDS)
        .mapToObj(index -> slot(id, index))
        .filter(key -> epochs.get(key) != null);
  }

  private static String slot(String id, long index) {
    return id + "/" + index;
  }
}
