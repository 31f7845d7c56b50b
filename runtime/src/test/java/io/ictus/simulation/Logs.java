package io.ictus.simulation;

import io.ictus.schemas.Topic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** The topics, each as one partition in memory that holds only committed records. */
final class Logs {
  @SuppressWarnings("ArrayRecordComponent") // Entries are never compared.
  record Entry(@Nullable String key, byte @Nullable [] value, long timestamp, Headers headers) {
    Entry(@Nullable String key, byte @Nullable [] value, long timestamp) {
      this(key, value, timestamp, new RecordHeaders());
    }
  }

  /** A position in one log. */
  static final class Reader<T extends SpecificRecord> {
    private final Topic<T> topic;
    private final List<Entry> log;
    private int offset;

    private Reader(Topic<T> topic, List<Entry> log, int offset) {
      this.topic = topic;
      this.log = log;
      this.offset = offset;
    }

    /** Passes on each new record that decodes. */
    void read(BiConsumer<Entry, T> values) {
      read(values, key -> {});
    }

    void read(BiConsumer<Entry, T> values, Consumer<String> deletedKeys) {
      while (offset < log.size()) {
        Entry entry = log.get(offset++);
        T value;
        try {
          value = entry.value() == null ? null : topic.codec().decode(entry.value());
        } catch (SerializationException e) {
          continue;
        }
        if (value != null) {
          values.accept(entry, value);
        } else if (entry.key() != null) {
          deletedKeys.accept(entry.key());
        }
      }
    }
  }

  private final Map<String, List<Entry>> logs = new HashMap<>();

  List<Entry> of(String topic) {
    return logs.computeIfAbsent(topic, unused -> new ArrayList<>());
  }

  List<Entry> of(Topic<?> topic) {
    return of(topic.name());
  }

  void send(ProducerRecord<String, byte[]> record, long timestamp) {
    of(record.topic()).add(new Entry(record.key(), record.value(), timestamp, record.headers()));
  }

  <T extends SpecificRecord> Reader<T> fromStart(Topic<T> topic) {
    return new Reader<>(topic, of(topic), 0);
  }

  <T extends SpecificRecord> Reader<T> fromEnd(Topic<T> topic) {
    return new Reader<>(topic, of(topic), of(topic).size());
  }
}
