package io.ictus.gateway.archive;

import static java.util.Objects.requireNonNull;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka clients of a {@link SeizureKeeper}. Gateways join one consumer group on {@code
 * eeg.notes}, and the one that is given its first partition does the copying. One thread uses it.
 */
final class KeepingClients implements AutoCloseable {
  private static final String GROUP = "ictus-seizure-eeg";
  private static final TopicPartition FIRST = new TopicPartition(Topic.NOTES.name(), 0);
  private static final Duration SETTINGS_VALID = Duration.ofSeconds(5);

  private final Cluster cluster;
  private final KafkaConsumer<String, byte[]> member;
  private final Map<String, Long> retentions = new HashMap<>();
  private long askedNanos;
  private @Nullable Admin admin;
  private @Nullable Producer<String, byte[]> producer;

  KeepingClients(Cluster cluster) {
    this.cluster = cluster;
    member = cluster.stickyMember(GROUP);
    member.subscribe(
        List.of(FIRST.topic()),
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            member.pause(partitions);
          }

          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}
        });
  }

  /** Takes part in the group for a while, and returns whether this gateway is the one to copy. */
  boolean isChosen(Duration wait) {
    member.poll(wait);
    return member.assignment().contains(FIRST);
  }

  /** A topic's {@code retention.ms}, which is negative for ever. */
  long retentionMillis(Topic<?> topic) throws ExecutionException, InterruptedException {
    if (retentions.isEmpty() || System.nanoTime() - askedNanos > SETTINGS_VALID.toNanos()) {
      retentions.clear();
      askedNanos = System.nanoTime();
    }
    Long known = retentions.get(topic.name());
    if (known == null) {
      admin = admin != null ? admin : cluster.admin();
      ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
      Config config =
          requireNonNull(admin.describeConfigs(List.of(resource)).all().get().get(resource));
      known = Long.valueOf(config.get(TopicConfig.RETENTION_MS_CONFIG).value());
      retentions.put(topic.name(), known);
    }
    return known;
  }

  Producer<String, byte[]> producer() {
    producer = producer != null ? producer : cluster.promptProducer();
    return producer;
  }

  /** A producer stays unusable after some errors. The next call makes a new one. */
  void closeProducer() {
    if (producer != null) {
      producer.close(Duration.ZERO);
      producer = null;
    }
  }

  @Override
  public void close() {
    closeProducer();
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
    member.close(CloseOptions.timeout(Duration.ofMillis(500)));
  }
}
