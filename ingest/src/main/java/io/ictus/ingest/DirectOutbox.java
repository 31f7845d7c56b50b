package io.ictus.ingest;

import java.util.concurrent.ExecutionException;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Passes each record straight to a Kafka producer, dated by the broker's clock. After a send has
 * failed, nothing more is sent, and every call throws a {@link KafkaException} with that cause.
 */
final class DirectOutbox implements Outbox {
  private final Producer<String, byte[]> producer;
  private final BrokerClock clock;
  private volatile @Nullable Throwable failure;

  DirectOutbox(Producer<String, byte[]> producer) {
    this(producer, System::currentTimeMillis);
  }

  DirectOutbox(Producer<String, byte[]> producer, LongSupplier wallMillis) {
    this.producer = producer;
    clock = new BrokerClock(wallMillis);
  }

  @Override
  public void send(ProducerRecord<String, byte[]> record) {
    throwIfFailed();
    try {
      var unused =
          producer.send(
              clock.date(record, now -> new BrokerClock.Made(now, 0), producer),
              (metadata, error) -> {
                if (error != null) {
                  failure = error;
                }
              });
    } catch (ExecutionException e) {
      failure = e.getCause();
      throwIfFailed();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Returns once the broker has acknowledged everything. */
  @Override
  public void close() {
    producer.close();
    throwIfFailed();
  }

  private void throwIfFailed() {
    Throwable cause = failure;
    if (cause != null) {
      throw new KafkaException(cause.getMessage(), cause);
    }
  }
}
