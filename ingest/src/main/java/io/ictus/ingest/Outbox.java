package io.ictus.ingest;

import org.apache.kafka.clients.producer.ProducerRecord;

/** Takes records on their way to Kafka, and keeps their order. */
public interface Outbox extends AutoCloseable {
  void send(ProducerRecord<String, byte[]> record);

  @Override
  void close();
}
