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

/**
 * Reads and decodes the committed records of some topics, and calls a handler with each.
 *
 * <p>It reads every partition and belongs to no consumer group, so it takes nothing from other
 * readers and remembers no position. A service that must resume where it stopped uses {@link
 * Cluster#member} instead. One thread uses a reader, and the handlers run on that thread, inside
 * {@link #poll}.
 *
 * <p>A record that cannot be decoded does not stop the records after it. It is logged as an error,
 * on standard error if the program has no logging, and passed to {@link #onUnreadable}.
 */
@API(status = STABLE)
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  /** Where reading starts. */
  public enum From {
    /** At the oldest record that Kafka still keeps. */
    BEGINNING,
    /** At the first record that is committed after the topic is added. */
    NOW
  }

  /**
   * A record with its place in its topic.
   *
   * @param key its key, or empty if it has none
   * @param value null if the record deletes its key
   * @param partition its partition
   * @param offset its offset in that partition
   * @param timestampMillis when it was written, in wall-clock milliseconds since 1970
   * @param headers its Kafka headers
   */
  public record Stored<T>(
      String key,
      @Nullable T value,
      int partition,
      long offset,
      long timestampMillis,
      Headers headers) {
    /** Calls the handler with the value, unless the record is a deletion. */
    public void ifPresent(Consumer<T> handler) {
      if (value != null) {
        handler.accept(value);
      }
    }
  }

  /**
   * A record that could not be decoded, and was skipped.
   *
   * @param topic the name of its topic
   * @param partition its partition
   * @param offset its offset in that partition
   * @param timestampMillis when it was written, in wall-clock milliseconds since 1970
   * @param reason what is wrong with it
   */
  public record Unreadable(
      String topic, int partition, long offset, long timestampMillis, String reason) {
    /** Returns a sentence for a log. */
    @Override
    public String toString() {
      return "skipped offset %s of %s, partition %s: %s"
          .formatted(offset, topic, partition, reason);
    }
  }

  private final KafkaConsumer<String, byte[]> consumer;
  private final SkippedRecordLog log = new SkippedRecordLog();
  private Consumer<Unreadable> unreadableHandler = record -> {};
  private final From from;
  private final Map<String, Consumer<ConsumerRecord<String, byte[]>>> handlers = new HashMap<>();
  private final Map<TopicPartition, Long> ends = new HashMap<>();

  /** Makes a reader of no topic yet. Close it when it is no longer needed. */
  public TopicReader(Cluster cluster, From from) {
    consumer = cluster.reader();
    this.from = from;
  }

  /**
   * Adds a topic, and a handler for its values. The starting point is fixed when this returns.
   *
   * @throws IllegalStateException if the cluster lacks the topic
   * @throws org.apache.kafka.common.KafkaException if Kafka does not answer within 15 s, or refuses
   */
  public <T extends SpecificRecord> void on(Topic<T> topic, Consumer<T> handler) {
    onStored(topic, stored -> stored.ifPresent(handler));
  }

  /**
   * Adds a topic as {@link #on} does, with a handler that also gets keys, places and deletions.
   *
   * @throws IllegalStateException if the cluster lacks the topic
   * @throws org.apache.kafka.common.KafkaException if Kafka does not answer within 15 s, or refuses
   */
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

  /** Sets a handler for the records that cannot be decoded. They are logged all the same. */
  public void onUnreadable(Consumer<Unreadable> handler) {
    unreadableHandler = handler;
  }

  /**
   * Moves the starting point of a topic that has been added.
   *
   * @param millis reading starts at the first record written at or after this wall-clock time, in
   *     milliseconds since 1970
   * @throws org.apache.kafka.common.KafkaException if Kafka does not answer within 15 s, or refuses
   */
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

  /**
   * Waits up to 100 ms for records, and calls their handlers. The records of a bed come in order.
   * While Kafka is away it returns with nothing. A {@link SerializationException} from a handler
   * counts as an unreadable record. Any other exception from it ends the call, and the records
   * fetched with that one are not delivered.
   *
   * @throws IllegalStateException if no topic has been added
   */
  public void poll() {
    handle(consumer.poll(POLL));
  }

  /**
   * Returns whether the handlers have had all that the topics held when they were added.
   *
   * @throws org.apache.kafka.common.KafkaException if Kafka does not answer within 15 s, or refuses
   */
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
        Unreadable unreadable =
            new Unreadable(
                record.topic(),
                record.partition(),
                record.offset(),
                record.timestamp(),
                String.valueOf(e.getMessage()));
        log.report(unreadable.toString());
        unreadableHandler.accept(unreadable);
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
