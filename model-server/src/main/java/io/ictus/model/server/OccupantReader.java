package io.ictus.model.server;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.Ward;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps {@link Occupants} up to date from Kafka, and tells a ward who is in its beds. Nothing waits
 * for it or fails with it: until it has read its topics, beds are monitored as if they had no
 * stays.
 */
@API(status = INTERNAL)
public final class OccupantReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OccupantReader.class);
  private static final Duration RETRY = Duration.ofSeconds(5);

  private final Cluster cluster;
  private final Ward ward;
  private final ScheduledExecutorService retries =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "ictus-stays-retry"));
  private volatile Occupants occupants = new Occupants();
  private TopicThread thread;

  public OccupantReader(Cluster cluster, Ward ward) {
    this.cluster = cluster;
    this.ward = ward;
    thread = read();
    var unused =
        retries.scheduleWithFixedDelay(
            this::replaceIfFailed, RETRY.toSeconds(), RETRY.toSeconds(), TimeUnit.SECONDS);
  }

  /** Returns what has been read, which is nothing until all of the history is. */
  public Occupants current() {
    return occupants;
  }

  @Override
  public synchronized void close() {
    retries.shutdown();
    thread.close();
  }

  private synchronized void replaceIfFailed() {
    Optional<Throwable> failure = thread.failure();
    if (failure.isPresent() && !retries.isShutdown()) {
      LOG.warn("stays cannot be read, and will be tried again: {}", failure.get().getMessage());
      thread = read();
    }
  }

  /** What is read counts only once it is whole, since half of the history would mislead. */
  private TopicThread read() {
    Occupants fresh = new Occupants();
    return new TopicThread(
        "ictus-stays",
        cluster,
        reader -> addTopics(reader, fresh),
        () -> {
          occupants = fresh;
          ward.follow(fresh.stays());
        });
  }

  private static void addTopics(TopicReader reader, Occupants occupants) {
    reader.onStored(
        Topic.STAYS,
        stored ->
            stored.ifPresent(event -> occupants.stays().add(event, stored.timestampMillis())));
    reader.onStored(
        Topic.ALERTS,
        stored -> stored.ifPresent(alert -> occupants.add(alert, stored.timestampMillis())));
    reader.skipTo(Topic.ALERTS, System.currentTimeMillis() - Occupants.MEMORY.toMillis());
  }
}
