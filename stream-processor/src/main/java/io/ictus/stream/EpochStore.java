package io.ictus.stream;

import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** The latest epochs of each session of one task, in a ring of keys. */
final class EpochStore {
  private final KeyValueStore<String, byte[]> store;

  EpochStore(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  void save(String id, Epoch epoch, int ringSeconds) {
    store.put(slot(id, epoch.second() % ringSeconds), epoch.toBytes());
  }

  /** A session's epochs by their seconds. */
  Map<Long, Epoch> read(String id) {
    Map<Long, Epoch> epochs = new HashMap<>();
    slots(id).map(store::get).map(Epoch::fromBytes).forEach(one -> epochs.put(one.second(), one));
    return epochs;
  }

  long bytes(String id) {
    return slots(id).mapToLong(key -> store.get(key).length).sum();
  }

  void delete(String id) {
    slots(id).forEach(store::delete);
  }

  /**
   * Deletes every epoch but those that are needed, going by their session's id and their second.
   */
  void retain(BiPredicate<String, Long> needed) {
    List<String> spent = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> all = store.all()) {
      all.forEachRemaining(
          entry -> {
            // An epoch's bytes start with its second, and copying the rest would be wasted.
            long second = ByteBuffer.wrap(entry.value).order(ByteOrder.LITTLE_ENDIAN).getLong();
            if (!needed.test(entry.key.substring(0, entry.key.lastIndexOf('/')), second)) {
              spent.add(entry.key);
            }
          });
    }
    spent.forEach(store::delete);
  }

  /** The keys of a session's epochs, including any that a model with a longer window left. */
  private Stream<String> slots(String id) {
    return LongStream.range(0, FrameSpec.MAX_SECONDS)
        .mapToObj(index -> slot(id, index))
        .filter(key -> store.get(key) != null);
  }

  private static String slot(String id, long index) {
    return id + "/" + index;
  }
}
