package io.ictus.model.server;

import io.ictus.schemas.Codec;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.InvalidInputException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The alert policy's state of each session. Encoding is a step apart, since it may refuse. */
record SessionStates(KeyValueStore<String, byte[]> store) {
  private static final Codec<AlertingState> CODEC = Codec.of(AlertingState.class);

  /** A state holds its open alerts, and must fit a Kafka record even with a NO_SIGNAL added. */
  private static final int MAX_BYTES = 300 << 10;

  static byte[] encode(AlertingState state) {
    return CODEC.encode(state);
  }

  /** Throws {@link InvalidInputException} unless an encoded state leaves room for a NO_SIGNAL. */
  static void checkSize(byte[] state) {
    if (state.length > MAX_BYTES) {
      throw new InvalidInputException("its names are too long for its alerts to be stored");
    }
  }

  @Nullable AlertingState get(String session) {
    byte[] state = store.get(session);
    return state == null ? null : CODEC.decode(state);
  }

  void put(String session, byte[] state) {
    store.put(session, state);
  }

  void delete(String session) {
    store.delete(session);
  }

  /** Returns a copy of the wanted states, by session id. */
  Map<String, AlertingState> find(Predicate<AlertingState> wanted) {
    Map<String, AlertingState> found = new LinkedHashMap<>();
    try (KeyValueIterator<String, byte[]> all = store.all()) {
      all.forEachRemaining(
          entry -> {
            AlertingState state = CODEC.decode(entry.value);
            if (wanted.test(state)) {
              found.put(entry.key, state);
            }
          });
    }
    return found;
  }
}
