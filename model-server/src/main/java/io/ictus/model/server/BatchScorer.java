package io.ictus.model.server;

import com.lmax.disruptor.EventHandler;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Runs on the Disruptor ring's thread, and scores the frames that arrived while it was busy, from
 * any beds, as one batch. An idle server thus scores a frame at once, and a busy one in batches,
 * with no timer.
 *
 * <p>Other threads may call any method but {@link #onEvent}.
 */
final class BatchScorer implements EventHandler<BatchScorer.Slot> {
  private static final int MAX_BATCH = 32;

  /**
   * Holds either a record, or consumer positions that may be committed once all earlier records are
   * done.
   */
  static final class Slot {
    @Nullable ConsumerRecord<String, byte[]> record;
    Map<TopicPartition, OffsetAndMetadata> positions = Map.of();
  }

  private final RecordScorer scorer;
  private final Producer<String, byte[]> producer;
  private final List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
  private final Activity activity = new Activity();
  private final Map<TopicPartition, OffsetAndMetadata> inBatch = new HashMap<>();
  private final Map<TopicPartition, OffsetAndMetadata> acknowledged = new HashMap<>();
  private volatile @Nullable Throwable failure;
  private volatile boolean waitingForKafka;

  BatchScorer(RecordScorer scorer, Producer<String, byte[]> producer) {
    this.scorer = scorer;
    this.producer = producer;
  }

  @Override
  public void onEvent(Slot slot, long sequence, boolean endOfBatch) {
    ConsumerRecord<String, byte[]> record = slot.record;
    inBatch.putAll(slot.positions);
    slot.record = null;
    slot.positions = Map.of();
    if (failure != null) {
      return;
    }
    try {
      if (record != null) {
        add(record);
      }
      if (endOfBatch || records.size() == MAX_BATCH) {
        flush();
      }
    } catch (ExecutionException | InterruptedException | RuntimeException | Error e) {
      // Keep draining the ring, or the consumer would block on it and never see this failure.
      failure = e;
    }
  }

  /** The offsets, since the last call, up to which the broker has acknowledged every score. */
  synchronized Map<TopicPartition, OffsetAndMetadata> takeDone() {
    Map<TopicPartition, OffsetAndMetadata> offsets = Map.copyOf(acknowledged);
    acknowledged.clear();
    return offsets;
  }

  void throwIfFailed() {
    Throwable cause = failure;
    if (cause != null) {
      throw new IllegalStateException("scoring failed: " + cause.getMessage(), cause);
    }
  }

  /** Whether it has not finished a batch for some seconds, which an idle one has not either. */
  boolean hasPaused() {
    return activity.hasPaused();
  }

  boolean isWaitingForKafka() {
    return waitingForKafka;
  }

  private void add(ConsumerRecord<String, byte[]> record) {
    records.add(record);
    inBatch.put(
        new TopicPartition(record.topic(), record.partition()),
        new OffsetAndMetadata(record.offset() + 1));
  }

  private void flush() throws ExecutionException, InterruptedException {
    List<ProducerRecord<String, byte[]>> results = scorer.score(records);
    waitingForKafka = true;
    for (Future<?> send : results.stream().map(producer::send).toList()) {
      send.get();
    }
    activity.note();
    waitingForKafka = false;
    synchronized (this) {
      acknowledged.putAll(inBatch);
    }
    records.clear();
    inBatch.clear();
  }
}
