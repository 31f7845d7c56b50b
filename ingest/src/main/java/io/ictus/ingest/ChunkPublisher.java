package io.ictus.ingest;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;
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
 * Sends the records of {@link Acquisition}s to Kafka, in order, on a background thread.
 *
 * <p>Any number of acquisitions may share a publisher, each on its own thread. Their records wait
 * in a Disruptor ring of 1,024 slots, so a slow broker blocks a source only once the ring is full.
 * After a send has failed, nothing more is sent, and {@link Acquisition#run} and {@link #close}
 * throw a {@link KafkaException} with that cause.
 *
 * <p>If this machine's clock differs from the broker's, a warning is logged, and the records and
 * their sessions' opening times are dated by the broker's.
 *
 * <p>Whoever creates a publisher closes it, after all its acquisitions have returned.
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

  /**
   * Starts the background thread.
   *
   * @param producer a producer such as {@link io.ictus.schemas.Cluster#producer} returns. The
   *     publisher owns it from now on, and closes it in {@link #close}.
   */
  public ChunkPublisher(Producer<String, byte[]> producer) {
    this(new DirectOutbox(producer));
  }

  /**
   * Starts a publisher that owns and closes the outbox. With an outbox that does not wait for the
   * broker, such as a spool, a slow broker never fills the ring.
   */
  @API(status = INTERNAL)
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

  /** Queues a record, blocking while the ring is full. The supplier runs on the ring's thread. */
  void publish(Supplier<ProducerRecord<String, byte[]>> record) {
    throwIfFailed();
    ring.publishEvent((slot, sequence) -> slot.record = record);
  }

  /**
   * Sends the remaining records, stops the background thread and closes the producer. This blocks
   * until the broker has acknowledged every record, or the producer has timed out.
   *
   * @throws KafkaException if any record could not be sent
   */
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
