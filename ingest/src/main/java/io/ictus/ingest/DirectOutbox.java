package io.ictus.ingest;

import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Passes each record straight to a Kafka producer. After a send has failed, nothing more is sent,
 * and every call throws a {@link KafkaException} with that cause.
 */
final class DirectOutbox implements Outbox {
  private final Producer<String, byte[]> producer;
  private volatile @Nullable Exception failure;

  DirectOutbox(Producer<String, byte[]> producer) {
    this.producer = producer;
  }

  @Override
  public void send(ProducerRecord<String, byte[]> record) {
    throwIfFailed();
    var unused =
        producer.send(
            record,
            (metadata, error) -> {
              if (error != null) {
                failure = error;
              }
            });
  }

  /** Returns once the broker has acknowledged everything. */
  @Override
  public void close() {
    producer.close();
    throwIfFailed();
  }

  private void throwIfFailed() {
    Exception cause = failure;
    if (cause != null) {
      throw new KafkaException(cause.getMessage(), cause);
    }
  }
}
