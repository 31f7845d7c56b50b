package io.ictus.model.server;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.lmax.disruptor.BlockingWaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import io.ictus.model.Ward;
import io.ictus.schemas.ClientThread;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Assignment;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.TrendStep;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads {@code eeg.frames} into a Disruptor ring, from which a {@link BatchScorer} writes {@code
 * eeg.scores}. A frame's offset is committed only after its score is stored. A crash may therefore
 * repeat scores, which the alert policy drops, but never loses one.
 */
@API(status = INTERNAL)
public final class ModelServer implements AutoCloseable {
  /** The consumer group. */
  public static final String GROUP = "ictus-scoring";

  private static final Logger LOG = LoggerFactory.getLogger(ModelServer.class);

  private static final int RING_SIZE = 256;
  private static final Duration POLL = Duration.ofMillis(100);

  /**
   * Scores are published without waiting for a commit. This interval bounds how many scores a crash
   * repeats, and how far the reported consumer lag is out of date.
   */
  private static final Duration COMMIT_INTERVAL = Duration.ofMillis(250);

  private final KafkaConsumer<String, byte[]> consumer;
  private final Producer<String, byte[]> producer;
  private final BatchScorer batches;
  private final Disruptor<BatchScorer.Slot> ring;
  private final ClientThread thread;
  private final Activity polling = new Activity();
  private volatile boolean ready;
  private volatile boolean stopping;

  /** Starts scoring on background threads. Keep the ward open until {@link #close} returns. */
  public ModelServer(Cluster cluster, Ward ward) {
    this(cluster, ward, (session, step) -> {});
  }

  /** Also passes the seizure probability to a writer of trends, which must not block. */
  public ModelServer(Cluster cluster, Ward ward, BiConsumer<SessionRef, TrendStep> trends) {
    consumer = cluster.member(GROUP);
    producer = cluster.producer();
    batches = new BatchScorer(new RecordScorer(ward, new ProbabilityTrend(trends)), producer);
    ring =
        new Disruptor<>(
            BatchScorer.Slot::new,
            RING_SIZE,
            task -> {
              Thread thread = new Thread(task, GROUP + "-ring");
              thread.setDaemon(true);
              return thread;
            },
            ProducerType.SINGLE,
            new BlockingWaitStrategy());
    ring.handleEventsWith(batches);
    ring.start();
    thread = new ClientThread(GROUP, () -> run(cluster, ward));
  }

  /** Whether it has joined its group and is running. */
  public boolean isReady() {
    return ready && !thread.hasEnded();
  }

  /**
   * Whether one of its threads has work, and for some seconds has neither done it nor waited for
   * Kafka.
   */
  public boolean isStuck() {
    if (!ready || batches.isWaitingForKafka()) {
      return false;
    }
    return hasBacklog() ? batches.hasPaused() : polling.hasPaused();
  }

  /** Why it stopped, if it has failed. */
  public Optional<Throwable> failure() {
    return thread.failure();
  }

  /** Scores what has been read, commits, and leaves the group. */
  @Override
  public void close() {
    stopping = true;
    thread.awaitEnd();
  }

  private void run(Cluster cluster, Ward ward) {
    // Closing the consumer revokes its partitions, so the producer must outlive it.
    try (producer;
        consumer;
        TopicThread assignments = followAssignments(cluster, ward)) {
      // Until the existing assignments are applied, the wrong model could score a bed.
      assignments.awaitCaughtUp(() -> stopping);
      consumer.subscribe(List.of(Topic.FRAMES.name()), new DrainOnRevoke());
      long committedNanos = System.nanoTime();
      while (!stopping) {
        ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
        polling.note();
        for (ConsumerRecord<String, byte[]> record : records) {
          ring.publishEvent((slot, sequence, value) -> slot.record = value, record);
        }
        // These offsets lie past the transaction markers, which would otherwise show as consumer
        // lag for ever.
        if (!records.nextOffsets().isEmpty()) {
          ring.publishEvent(
              (slot, sequence, value) -> slot.positions = value, records.nextOffsets());
        }
        assignments.throwIfFailed();
        batches.throwIfFailed();
        if (System.nanoTime() - committedNanos > COMMIT_INTERVAL.toNanos()) {
          committedNanos = System.nanoTime();
          commit();
        }
      }
    } finally {
      ring.halt();
    }
  }

  /** Assignments have their own thread, so that scoring does not delay one. */
  private static TopicThread followAssignments(Cluster cluster, Ward ward) {
    return new TopicThread(
        "ictus-assignments",
        cluster,
        reader ->
            reader.onStored(
                Topic.ASSIGNMENTS,
                stored -> {
                  Assignment value = stored.value();
                  if (value == null) {
                    ward.assign(stored.key(), null);
                  } else {
                    ward.assign(stored.key(), value.getModel(), value.getAtMillis());
                  }
                }),
        () -> {});
  }

  private boolean hasBacklog() {
    return ring.getRingBuffer().remainingCapacity() < RING_SIZE;
  }

  /** Commits asynchronously. A failed commit is harmless: at worst, some scores are repeated. */
  private void commit() {
    Map<TopicPartition, OffsetAndMetadata> done = batches.takeDone();
    if (!done.isEmpty()) {
      consumer.commitAsync(
          done,
          (offsets, error) -> {
            if (error != null) {
              LOG.debug("offsets were not committed", error);
            }
          });
    }
  }

  /**
   * Empties the ring before a partition moves to another server, so that two servers never
   * interleave the scores of one bed.
   */
  private final class DrainOnRevoke implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      while (hasBacklog()) {
        LockSupport.parkNanos(1_000_000);
      }
      commit();
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      ready = true;
    }
  }
}
