package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apiguardian.api.API;

/** Delivers records to Kafka in the order in which they are given, directly or through a spool. */
@API(status = INTERNAL)
public interface Outbox extends AutoCloseable {
  void send(ProducerRecord<String, byte[]> record);

  @Override
  void close();

  /**
   * Returns an outbox that sends straight to the producer. Closing the outbox closes the producer.
   */
  static Outbox direct(Producer<String, byte[]> producer) {
    return new DirectOutbox(producer);
  }
}
