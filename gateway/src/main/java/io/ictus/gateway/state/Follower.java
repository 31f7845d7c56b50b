package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.schemas.ClientThread;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.signal.InvalidInputException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads topics on a thread of its own and calls a handler with each record. Changes are made only
 * by writing to those topics, so what is in memory is always what a restart would rebuild.
 */
@API(status = INTERNAL)
public final class Follower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
  private static final Duration READ_BACK_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration LONGEST_TURN = Duration.ofSeconds(2);

  /** The reader waits 15 s for each of Kafka's answers about offsets, and may ask a few times. */
  private static final Duration LONGEST_INQUIRY = Duration.ofMinutes(1);

  private final TopicReader reader;
  private final Producer<String, byte[]> producer;
  private final CountDownLatch caughtUp = new CountDownLatch(1);
  private final Map<TopicPartition, Long> handled = new HashMap<>();
  private volatile @Nullable ClientThread thread;
  private final Deque<Runnable> laterTopics = new ArrayDeque<>();
  private volatile long turnDeadlineNanos;
  private volatile boolean stopping;

  public Follower(Cluster cluster) {
    reader = new TopicReader(cluster, TopicReader.From.BEGINNING);
    producer = cluster.promptProducer();
  }

  /**
   * Adds a topic, before {@link #start}. A record on which the handler throws is skipped, and
   * counts as unreadable.
   */
  public <T extends SpecificRecord> void follow(
      Topic<T> topic, Consumer<TopicReader.Stored<T>> handler) {
    reader.onStored(
        topic,
        stored -> {
          try {
            handler.accept(stored);
          } catch (RuntimeException e) {
            throw new SerializationException(
                "unusable record: " + (e instanceof InvalidInputException ? e.getMessage() : e), e);
          } finally {
            reached(new TopicPartition(topic.name(), stored.partition()), stored.offset());
          }
        });
  }

  /**
   * Adds a topic as {@link #follow} does, but reads it only after all that the other topics held at
   * the start.
   */
  public <T extends SpecificRecord> void followLast(
      Topic<T> topic, Consumer<TopicReader.Stored<T>> handler) {
    laterTopics.add(() -> follow(topic, handler));
  }

  /** Sets the handler of records that cannot be decoded, before {@link #start}. */
  public void onUnreadable(Consumer<TopicReader.Unreadable> handler) {
    reader.onUnreadable(handler);
  }

  /** Skips the records of a followed topic that were written before a wall-clock time. */
  public void skipTo(Topic<?> topic, long millis) {
    reader.skipTo(topic, millis);
  }

  public void start() {
    allow(LONGEST_TURN);
    thread = new ClientThread("ictus-follower", this::run);
  }

  /** Whether the handlers have had every record that was stored at the start. */
  public boolean isCaughtUp() {
    return caughtUp.getCount() == 0;
  }

  public void awaitCaughtUp() throws InterruptedException {
    caughtUp.await();
  }

  /** Whether its thread runs but has not come round its loop for 2 s. Kafka may be away. */
  public boolean isStuck() {
    ClientThread started = thread;
    return started != null && !started.hasEnded() && System.nanoTime() - turnDeadlineNanos > 0;
  }

  /** Why it stopped, if it has failed. */
  public Optional<Throwable> failure() {
    return Optional.ofNullable(thread).flatMap(ClientThread::failure);
  }

  /** Stores a record in a followed topic, and returns once its handler has had it. */
  public <T extends SpecificRecord> void write(Topic<T> topic, String key, @Nullable T value)
      throws InterruptedException {
    RecordMetadata stored;
    try {
      stored = producer.send(topic.record(key, value)).get();
    } catch (ExecutionException e) {
      throw Refusal.unavailable("Kafka did not confirm the change; try again");
    }
    awaitHandled(new TopicPartition(stored.topic(), stored.partition()), stored.offset());
  }

  @Override
  public void close() {
    stopping = true;
    Optional.ofNullable(thread).ifPresent(ClientThread::awaitEnd);
    reader.close();
    producer.close(Duration.ZERO);
  }

  private void run() {
    while (!stopping) {
      allow(LONGEST_TURN);
      reader.poll();
      if (!isCaughtUp()) {
        allow(LONGEST_INQUIRY);
        checkProgress();
      }
    }
  }

  private void checkProgress() {
    try {
      if (!reader.isCaughtUp()) {
        return;
      }
      if (laterTopics.isEmpty()) {
        allow(LONGEST_TURN);
        caughtUp.countDown();
      } else {
        laterTopics.element().run();
        laterTopics.remove();
      }
    } catch (RetriableException e) {
      LOG.debug("Kafka did not answer, and will be asked again", e);
    }
  }

  private void allow(Duration time) {
    turnDeadlineNanos = System.nanoTime() + time.toNanos();
  }

  private synchronized void reached(TopicPartition partition, long offset) {
    handled.put(partition, offset);
    notifyAll();
  }

  private synchronized void awaitHandled(TopicPartition partition, long offset)
      throws InterruptedException {
    long deadline = System.nanoTime() + READ_BACK_TIMEOUT.toNanos();
    while (handled.getOrDefault(partition, -1L) < offset) {
      if (System.nanoTime() - deadline >= 0) {
        throw Refusal.unavailable(
            "the change is stored, but the gateway is behind and does not show it yet");
      }
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }
}
