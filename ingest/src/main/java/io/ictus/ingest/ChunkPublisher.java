package io.ictus.ingest;

import static java.util.Objects.requireNonNull;

import com.lmax.disruptor.BlockingWaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Sends sessions and chunks to Kafka, in order, through a Disruptor ring.
 *
 * <p>Any number of source threads may publish. The ring's own thread encodes and sends, so a source
 * does not feel a slow broker until the ring is full. After a failed send nothing more is sent, and
 * every call throws the cause.
 */
public final class ChunkPublisher implements AutoCloseable {
  private static final int RING_SIZE = 1024;

  private static final class Slot {
    @Nullable Runnable task;
  }

  private final Producer<String, byte[]> producer;
  private final Disruptor<Slot> ring;
  private volatile @Nullable Exception failure;

  /** Takes over the producer, and closes it in the end. */
  public ChunkPublisher(Producer<String, byte[]> producer) {
    this.producer = producer;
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

  void open(SessionRef session) {
    enqueue(
        () ->
            send(
                Topic.SESSIONS.record(
                    session.getId(), new Session(session, SessionState.OPEN, 0L, 0L, 0L))));
  }

  void publish(SessionRef session, SignalFormat format, Samples samples, boolean last) {
    enqueue(
        () ->
            send(
                Topic.CHUNKS.record(
                    session.getBed(),
                    new Chunk(
                        session,
                        format.channels(),
                        format.rateHz(),
                        samples.first(),
                        Microvolts.pack(samples.microvolts()),
                        last))));
  }

  /** Returns once the broker has acknowledged everything published. */
  @Override
  public void close() {
    // Disruptor.shutdown() ignores the backlog of a handler whose thread has not started yet.
    while (ring.getRingBuffer().remainingCapacity() < RING_SIZE) {
      LockSupport.parkNanos(1_000_000);
    }
    ring.halt();
    producer.close();
    throwIfFailed();
  }

  private void enqueue(Runnable task) {
    throwIfFailed();
    ring.publishEvent((slot, sequence) -> slot.task = task);
  }

  private void handle(Slot slot) {
    try {
      if (failure == null) {
        requireNonNull(slot.task).run();
      }
    } catch (RuntimeException e) {
      failure = e;
    }
    slot.task = null;
  }

  private void send(ProducerRecord<String, byte[]> record) {
    var unused =
        producer.send(
            record,
            (metadata, error) -> {
              if (error != null) {
                failure = error;
              }
            });
  }

  private void throwIfFailed() {
    Exception cause = failure;
    if (cause != null) {
      throw new KafkaException("cannot publish EEG: " + cause.getMessage(), cause);
    }
  }
}
