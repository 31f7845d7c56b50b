package io.ictus.schemas;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.apiguardian.api.API.Status.STABLE;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads every partition of some topics, in no group, so that it takes nothing from anyone. It
 * belongs to one thread.
 */
@API(status = STABLE)
public final class TopicReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicReader.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  /** Where reading starts. */
  public enum From {
    BEGINNING,
    NOW
  }

  /** A record with its place. A null value deletes its key. */
  public record Stored<T>(
      String key,
      @Nullable T value,
      int partition,
      long offset,
      long timestampMillis,
      Headers headers) {
    /** Passes over a deletion. */
    public void ifPresent(Consumer<T> handler) {
      if (value != null) {
        handler.accept(value);
      }
    }
  }

  private final KafkaConsumer<String, byte[]> consumer;
  private final From from;
  private final Map<String, Consumer<ConsumerRecord<String, byte[]>>> handlers = new HashMap<>();
  private final Map<TopicPartition, Long> ends = new HashMap<>();

  public TopicReader(Cluster cluster, From from) {
    consumer = cluster.reader();
    this.from = from;
  }

  /** Adds a topic. Its starting point is fixed when this returns. */
  public <T extends SpecificRecord> void on(Topic<T> topic, Consumer<T> handler) {
    onStored(topic, stored -> stored.ifPresent(handler));
  }

  /** Like {@link #on}, for a handler that needs more than values. */
  public <T extends SpecificRecord> void onStored(Topic<T> topic, Consumer<Stored<T>> handler) {
    handlers.put(
        topic.name(),
        record ->
            handler.accept(
                new Stored<>(
                    requireNonNullElse(record.key(), ""),
                    record.value() == null ? null : topic.codec().decode(record.value()),
                    record.partition(),
                    record.offset(),
                    record.timestamp(),
                    record.headers())));
    List<TopicPartition> partitions = partitionsOf(topic);
    ends.putAll(consumer.endOffsets(partitions, TIMEOUT));
    consumer.assign(ends.keySet());
    if (from == From.NOW) {
      partitions.forEach(
          partition -> consumer.seek(partition, requireNonNull(ends.get(partition))));
    }
  }

  /** Moves the starting point of a topic that has been added to a wall-clock time. */
  public void skipTo(Topic<?> topic, long millis) {
    Map<TopicPartition, Long> times =
        partitionsOf(topic).stream()
            .collect(Collectors.toMap(partition -> partition, partition -> millis));
    consumer
        .offsetsForTimes(times, TIMEOUT)
        .forEach(
            (partition, found) ->
                consumer.seek(
                    partition, found == null ? ends.getOrDefault(partition, 0L) : found.offset()));
  }

  /** Hands on whatever arrives within a moment. */
  public void poll() {
    handle(consumer.poll(POLL));
  }

  /** Whether all that the topics held when they were added has been handed on. */
  public boolean isCaughtUp() {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey(), TIMEOUT) >= end.getValue());
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(POLL));
  }

  private void handle(ConsumerRecords<String, byte[]> records) {
    for (ConsumerRecord<String, byte[]> record : records) {
      try {
        requireNonNull(handlers.get(record.topic())).accept(record);
      } catch (SerializationException e) {
        LOG.warn("skipped {} at offset {}: {}", record.topic(), record.offset(), e.getMessage());
      }
    }
  }

  private List<TopicPartition> partitionsOf(Topic<?> topic) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic.name(), TIMEOUT).stream()
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList();
    if (partitions.isEmpty()) {
      throw new IllegalStateException(
          "the cluster has no topic " + topic.name() + "; `ictus serve` creates it");
    }
    return partitions;
  }
}
