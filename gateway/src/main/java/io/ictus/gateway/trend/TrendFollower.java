package io.ictus.gateway.trend;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the files up with Kafka, on a thread of its own. It tries again after any failure, and the
 * rest of the gateway never waits for it.
 */
final class TrendFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TrendFollower.class);
  private static final Duration RETRY = Duration.ofSeconds(2);
  private static final int MAX_RETRY_MULTIPLE = 30;
  private static final Duration CLOSING = Duration.ofSeconds(2);

  /** After a restart it reads at most this much again. */
  private static final Duration SAVE_INTERVAL = Duration.ofMinutes(1);

  /** A new copy looks at the topic afresh: its id, its partitions, and what it has deleted. */
  private static final Duration COPY_LIFE = Duration.ofMinutes(10);

  private static final int MAX_UNSYNCED_FILES = 2000;

  private final Cluster cluster;
  private final Path folder;
  private final TrendFiles files;
  private final Thread thread = new Thread(this::run, "ictus-trends");
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile boolean caughtUp;
  private int failures;

  TrendFollower(Cluster cluster, Path folder, TrendFiles files) {
    this.cluster = cluster;
    this.folder = folder;
    this.files = files;
    thread.setDaemon(true);
    thread.start();
  }

  /** False until it has read what the topic held at the start, and again after a failure. */
  boolean isCaughtUp() {
    return caughtUp && thread.isAlive();
  }

  @Override
  public void close() {
    closed.countDown();
    thread.interrupt();
    try {
      thread.join(CLOSING.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean isOpen() {
    return closed.getCount() > 0;
  }

  private void run() {
    try {
      while (isOpen()) {
        try {
          copyForAWhile();
        } catch (IOException | ExecutionException | RuntimeException e) {
          caughtUp = false;
          if (failures == 0 && isOpen()) {
            LOG.warn("trends are not brought up to date, and detection goes on: {}", e.toString());
          }
          failures = Math.min(failures + 1, MAX_RETRY_MULTIPLE);
          var unused = closed.await(failures * RETRY.toMillis(), TimeUnit.MILLISECONDS);
        }
      }
    } catch (InterruptedException e) {
      LOG.debug("stopped while waiting for Kafka", e);
    }
  }

  private void copyForAWhile() throws IOException, ExecutionException, InterruptedException {
    TopicDescription topic = describe();
    Consumer<String, byte[]> consumer = newConsumer();
    try {
      TopicCopy copy =
          new TopicCopy(
              consumer, topic.topicId().toString(), topic.partitions().size(), folder, files);
      long started = System.nanoTime();
      long saved = started;
      while (isOpen() && System.nanoTime() - started < COPY_LIFE.toNanos()) {
        boolean wasBehind = !copy.isCaughtUp();
        caughtUp |= !wasBehind && failures == 0;
        copy.advance();
        if (copy.isCaughtUp()) {
          caughtUp = true;
          failures = 0;
        }
        if ((wasBehind && copy.isCaughtUp())
            || System.nanoTime() - saved > SAVE_INTERVAL.toNanos()
            || files.unsyncedFiles() > MAX_UNSYNCED_FILES) {
          copy.save();
          saved = System.nanoTime();
        }
      }
      copy.save();
    } finally {
      // A consumer that is closed on an interrupted thread logs an error.
      var unused = Thread.interrupted();
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /** Its fetches wait long for records, since empty ones would be most of what trends cost. */
  private Consumer<String, byte[]> newConsumer() {
    Map<String, Object> settings = new HashMap<>(cluster.security());
    settings.put(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, cluster.bootstrap());
    settings.put(ConsumerConfig.ENABLE_METRICS_PUSH_CONFIG, false);
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    settings.put(ConsumerConfig.RECEIVE_BUFFER_CONFIG, -1);
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) TopicCopy.POLL.toMillis());
    return new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
  }

  private TopicDescription describe() throws ExecutionException, InterruptedException {
    Admin admin = cluster.admin();
    try {
      return admin
          .describeTopics(List.of(Topic.TRENDS.name()))
          .allTopicNames()
          .get()
          .values()
          .iterator()
          .next();
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
