package io.ictus.ingest.live;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.WakeupException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads one topic as a {@link TopicReader} does, but goes on from the same place with a new client
 * after the clock has been set back. One thread at a time uses it.
 */
@API(status = INTERNAL)
public final class RenewingReader<T extends SpecificRecord> implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RenewingReader.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  private final Cluster cluster;
  private final Topic<T> topic;
  private final Consumer<T> handler;
  private final Map<TopicPartition, Long> ends;
  private final Map<TopicPartition, Long> positions = new HashMap<>();
  private final Throttle warnings = new Throttle(Duration.ofMinutes(1));
  private final SetBackWatch watch;
  private volatile @Nullable KafkaConsumer<String, byte[]> consumer;

  /** Fixes the starting point, or throws a {@link KafkaException} if Kafka cannot tell it. */
  public RenewingReader(
      Cluster cluster, Topic<T> topic, TopicReader.From from, Consumer<T> handler) {
    this.cluster = cluster;
    this.topic = topic;
    this.handler = handler;
    watch = new SetBackWatch(() -> Optional.ofNullable(consumer).ifPresent(KafkaConsumer::wakeup));
    try {
      KafkaConsumer<String, byte[]> first = cluster.reader();
      consumer = first;
      List<TopicPartition> partitions =
          first.partitionsFor(topic.name(), TIMEOUT).stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      if (partitions.isEmpty()) {
        throw new KafkaException("it has no " + topic.name() + "; `ictus serve` creates that");
      }
      ends = first.endOffsets(partitions, TIMEOUT);
      positions.putAll(
          from == TopicReader.From.NOW ? ends : first.beginningOffsets(partitions, TIMEOUT));
      position(first);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Waits briefly for records, and calls the handler with each. */
  public void poll() {
    KafkaConsumer<String, byte[]> current = consumer;
    if (current == null) {
      current = cluster.reader();
      consumer = current;
      position(current);
    }
    try {
      ConsumerRecords<String, byte[]> records = current.poll(POLL);
      records.nextOffsets().forEach((partition, next) -> positions.put(partition, next.offset()));
      records.forEach(this::handle);
    } catch (WakeupException e) {
      closeConsumer();
    }
  }

  /** Whether the handler has had all that the topic held at the start. */
  boolean isCaughtUp() {
    return ends.entrySet().stream()
        .allMatch(end -> positions.getOrDefault(end.getKey(), 0L) >= end.getValue());
  }

  @Override
  public void close() {
    watch.close();
    closeConsumer();
  }

  private void position(KafkaConsumer<String, byte[]> fresh) {
    fresh.assign(positions.keySet());
    positions.forEach(fresh::seek);
  }

  private void handle(ConsumerRecord<String, byte[]> record) {
    try {
      if (record.value() != null) {
        handler.accept(topic.codec().decode(record.value()));
      }
    } catch (SerializationException e) {
      if (warnings.isDue()) {
        LOG.warn("skipped offset {} of {}: {}", record.offset(), topic.name(), e.getMessage());
      }
    }
  }

  private void closeConsumer() {
    KafkaConsumer<String, byte[]> old = consumer;
    consumer = null;
    if (old != null) {
      old.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
