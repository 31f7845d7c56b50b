package io.ictus.gateway.archive;

import io.ictus.gateway.Refusal;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;

/** Lends out consumers for reading stored records, a few at a time. Any thread may use it. */
final class Readers implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final int AT_ONCE = 6;
  private static final Duration POLL = Duration.ofMillis(50);

  /** Receives each value, and returns false to stop the reading. */
  interface Visitor<T> {
    boolean visit(T value) throws IOException;
  }

  /** Work with a consumer, which it must not keep. */
  interface Reading {
    void run(KafkaConsumer<String, byte[]> consumer) throws IOException;
  }

  private final Cluster cluster;
  private final Semaphore permits = new Semaphore(AT_ONCE, true);

  /** A consumer stays with one topic, so that it need not look that up again. */
  private final Map<Topic<?>, Queue<KafkaConsumer<String, byte[]>>> idle =
      new ConcurrentHashMap<>();

  Readers(Cluster cluster) {
    this.cluster = cluster;
  }

  void use(Topic<?> topic, Reading reading) throws IOException, InterruptedException {
    if (!permits.tryAcquire(TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
      throw Refusal.unavailable("all " + AT_ONCE + " readers of stored signal are busy; try again");
    }
    var free = idle.computeIfAbsent(topic, unused -> new ConcurrentLinkedQueue<>());
    KafkaConsumer<String, byte[]> consumer = free.poll();
    try {
      consumer = consumer != null ? consumer : cluster.browser();
      reading.run(consumer);
    } catch (KafkaException e) {
      throw Refusal.unavailable("cannot read " + topic.name() + ": " + e.getMessage());
    } finally {
      permits.release();
      if (consumer != null) {
        consumer.unsubscribe();
        free.add(consumer);
      }
    }
  }

  /** Visits the records between two offsets that Kafka still keeps, in an assigned partition. */
  static void scan(
      KafkaConsumer<String, byte[]> consumer,
      TopicPartition partition,
      long from,
      long to,
      Visitor<ConsumerRecord<String, byte[]>> visitor)
      throws IOException {
    consumer.seek(partition, from);
    long movedNanos = System.nanoTime();
    for (long position = from; position < to; ) {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
        if (record.offset() >= to || !visitor.visit(record)) {
          return;
        }
      }
      long reached = consumer.position(partition, TIMEOUT);
      if (reached > position) {
        position = reached;
        movedNanos = System.nanoTime();
      } else if (System.nanoTime() - movedNanos > TIMEOUT.toNanos()) {
        throw new KafkaException("Kafka does not answer");
      }
    }
  }

  static long endOf(KafkaConsumer<String, byte[]> consumer, TopicPartition partition) {
    return consumer.endOffsets(List.of(partition), TIMEOUT).getOrDefault(partition, 0L);
  }

  /** Returns empty for a deletion, and for an unreadable record. */
  static <T extends SpecificRecord> Optional<T> decode(
      Topic<T> topic, ConsumerRecord<String, byte[]> record) {
    try {
      return Optional.ofNullable(record.value()).map(topic.codec()::decode);
    } catch (SerializationException e) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    for (var free : idle.values()) {
      for (var consumer = free.poll(); consumer != null; consumer = free.poll()) {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
      }
    }
  }
}
