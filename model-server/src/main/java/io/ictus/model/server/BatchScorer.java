package io.ictus.model.server;

import com.lmax.disruptor.EventHandler;
import io.ictus.model.Ward;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.signal.InvalidInputException;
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
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Runs on the Disruptor ring's thread, and scores the frames that arrived while it was busy, from
 * any beds, as one batch. An idle server thus scores a frame at once, and a busy one in batches,
 * with no timer.
 *
 * <p>The consumer's thread may call {@link #takeDone} and {@link #throwIfFailed}.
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

  private final Ward ward;
  private final Producer<String, byte[]> producer;
  private final List<Frame> frames = new ArrayList<>();
  private final List<Headers> stamps = new ArrayList<>();
  private final List<Future<?>> sends = new ArrayList<>();
  private final Map<TopicPartition, OffsetAndMetadata> inBatch = new HashMap<>();
  private final Map<TopicPartition, OffsetAndMetadata> acknowledged = new HashMap<>();
  private volatile @Nullable Throwable failure;

  BatchScorer(Ward ward, Producer<String, byte[]> producer) {
    this.ward = ward;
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
      if (endOfBatch || frames.size() == MAX_BATCH) {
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

  private void add(ConsumerRecord<String, byte[]> record) {
    try {
      Frame frame = Topic.FRAMES.codec().decode(record.value());
      ward.check(frame);
      frames.add(frame);
      stamps.add(Stamps.after(record.headers(), record.timestamp()));
    } catch (SerializationException | InvalidInputException e) {
      sends.add(
          producer.send(
              Topic.DEAD_LETTERS.record(record.key(), Topic.FRAMES.deadLetter(record.value(), e))));
    }
    inBatch.put(
        new TopicPartition(record.topic(), record.partition()),
        new OffsetAndMetadata(record.offset() + 1));
  }

  private void flush() throws ExecutionException, InterruptedException {
    List<Score> scores = ward.score(frames);
    for (int i = 0; i < scores.size(); i++) {
      ProducerRecord<String, byte[]> record =
          Topic.SCORES.record(scores.get(i).getSession().getBed(), scores.get(i));
      stamps.get(i).forEach(record.headers()::add);
      sends.add(producer.send(record));
    }
    for (Future<?> send : sends) {
      send.get();
    }
    synchronized (this) {
      acknowledged.putAll(inBatch);
    }
    frames.clear();
    stamps.clear();
    sends.clear();
    inBatch.clear();
  }
}
