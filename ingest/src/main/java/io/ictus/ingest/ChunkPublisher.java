package io.ictus.ingest;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.STABLE;

import com.lmax.disruptor.BlockingWaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Sends sessions and chunks to Kafka, in order, through a Disruptor ring.
 *
 * <p>Any number of source threads may publish. The ring's own thread encodes and sends, so a source
 * does not feel a slow broker until the ring is full. After a failed send nothing more is sent, and
 * every call throws the cause.
 */
@API(status = STABLE)
public final class ChunkPublisher implements AutoCloseable {
  private static final int RING_SIZE = 1024;

  private static final class Slot {
    @Nullable Supplier<ProducerRecord<String, byte[]>> record;
  }

  private final Outbox outbox;
  private final Disruptor<Slot> ring;
  private volatile @Nullable Exception failure;

  /** Takes over the producer, and closes it in the end. */
  public ChunkPublisher(Producer<String, byte[]> producer) {
    this(new DirectOutbox(producer));
  }

  /** Takes over the outbox. One that never waits for the broker never lets the ring fill. */
  public ChunkPublisher(Outbox outbox) {
    this.outbox = outbox;
    ThreadFactory threads =
        task -> {
          Thread thread = new Thread(task, "ictus-publisher");
          thread.setDaemon(true);
          return thread;
        };
    ring =
        new Disruptor<>(
            Slot::new, RING_SIZE, threads, ProducerType.MULTI, new BlockingWaitStrategy());
    ring.handleEventsWith((slot, sequence, endOfBatch) -> handle(slot));
    ring.start();
  }

  /** The record is made on the ring's thread. */
  void publish(Supplier<ProducerRecord<String, byte[]>> record) {
    throwIfFailed();
    ring.publishEvent((slot, sequence) -> slot.record = record);
  }

  /** Returns once the outbox has dealt with everything published. */
  @Override
  public void close() {
    // Disruptor.shutdown() ignores the backlog of a handler whose thread has not started yet.
    while (ring.getRingBuffer().remainingCapacity() < RING_SIZE) {
      LockSupport.parkNanos(1_000_000);
    }
    ring.halt();
    outbox.close();
    throwIfFailed();
  }

  private void handle(Slot slot) {
    try {
      if (failure == null) {
        outbox.send(requireNonNull(slot.record).get());
      }
    } catch (RuntimeException e) {
      failure = e;
    }
    slot.record = null;
  }

  private void throwIfFailed() {
    Exception cause = failure;
    if (cause != null) {
      throw new KafkaException("cannot publish EEG: " + cause.getMessage(), cause);
    }
  }
}
