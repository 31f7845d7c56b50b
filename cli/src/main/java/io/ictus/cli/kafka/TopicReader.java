package io.ictus.cli.kafka;

import static java.util.Objects.requireNonNull;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads every partition of some topics, in no group, so that it takes nothing from anyone. */
public final class TopicReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicReader.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  /** Where reading starts. */
  public enum From {
    BEGINNING,
    NOW
  }

  private final KafkaConsumer<String, byte[]> consumer;
  private final From from;
  private final Map<String, Consumer<byte[]>> handlers = new HashMap<>();
  private final Map<TopicPartition, Long> ends = new HashMap<>();

  public TopicReader(Cluster cluster, From from) {
    consumer = cluster.reader();
    this.from = from;
  }

  /** Adds a topic. Its starting point is fixed when this returns. */
  public <T extends SpecificRecord> void on(Topic<T> topic, Consumer<T> handler) {
    handlers.put(topic.name(), value -> handler.accept(topic.codec().decode(value)));
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic.name(), TIMEOUT).stream()
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList();
    if (partitions.isEmpty()) {
      throw new IllegalStateException(
          "the cluster has no topic " + topic.name() + "; `ictus serve` creates it");
    }
    ends.putAll(consumer.endOffsets(partitions, TIMEOUT));
    consumer.assign(ends.keySet());
    if (from == From.NOW) {
      partitions.forEach(
          partition -> consumer.seek(partition, requireNonNull(ends.get(partition))));
    }
  }

  /** Hands on whatever arrives within a moment. */
  public void poll() {
    for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
      try {
        requireNonNull(handlers.get(record.topic())).accept(record.value());
      } catch (SerializationException e) {
        LOG.warn("skipped {} at offset {}: {}", record.topic(), record.offset(), e.getMessage());
      }
    }
  }

  /** Whether all that the topics held when they were added has been handed on. */
  public boolean isCaughtUp() {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey(), TIMEOUT) >= end.getValue());
  }

  @Override
  public void close() {
    consumer.close();
  }
}
