package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apiguardian.api.API;

/** Takes records on their way to Kafka, and keeps their order. */
@API(status = INTERNAL)
public interface Outbox extends AutoCloseable {
  void send(ProducerRecord<String, byte[]> record);

  @Override
  void close();

  /** Sends at once, and takes over the producer. */
  static Outbox direct(Producer<String, byte[]> producer) {
    return new DirectOutbox(producer);
  }
}
