package io.ictus.model.server;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionState;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apiguardian.api.API;

/** Keeps {@link Arrivals} up to date from Kafka, on a thread of its own. */
@API(status = INTERNAL)
public final class ArrivalReader implements AutoCloseable {
  /** Without a rest, each chunk would cost the broker a fetch of its own. */
  private static final Duration REST = Duration.ofMillis(100);

  /** After a poll that brought this much, more is probably waiting, and there is no rest. */
  private static final int BACKLOG_BYTES = 512 << 10;

  /** A session of this age that was never scored is one that an earlier release left open. */
  private static final Duration ABANDONED = Duration.ofDays(1);

  private final Arrivals arrivals;
  private final TopicThread thread;

  /**
   * The sessions that are open so far in the history of {@code eeg.sessions}. They are held back
   * until it has been read, since most of them end further on.
   */
  private final Map<String, TopicReader.Stored<Session>> history = new HashMap<>();

  private boolean inHistory = true;
  private long polledBytes;

  public ArrivalReader(Cluster cluster, Arrivals arrivals) {
    this.arrivals = arrivals;
    thread = new TopicThread("ictus-arrivals", cluster, this::addTopics, this::afterPoll);
  }

  public boolean isReady() {
    return thread.isCaughtUp();
  }

  /** Whether its thread has not polled for some seconds. */
  public boolean isStuck() {
    return thread.isStuck();
  }

  /** Why it stopped, if it has failed. */
  public Optional<Throwable> failure() {
    return thread.failure();
  }

  @Override
  public void close() {
    thread.close();
  }

  private void addTopics(TopicReader reader) {
    reader.onStored(Topic.SESSIONS, this::onSession);
    reader.on(
        Topic.CHUNKS,
        chunk -> {
          polledBytes += chunk.getMicrovolts().remaining();
          arrivals.add(chunk);
        });
    reader.skipTo(Topic.CHUNKS, Long.MAX_VALUE);
  }

  private void onSession(TopicReader.Stored<Session> stored) {
    Session session = stored.value();
    if (!inHistory) {
      arrivals.add(stored.key(), session);
    } else if (session != null && session.getState() == SessionState.OPEN) {
      history.put(stored.key(), stored);
    } else {
      history.remove(stored.key());
    }
  }

  private void addOpen(TopicReader.Stored<Session> stored) {
    arrivals.add(stored.key(), stored.value());
    if (stored.timestampMillis() < System.currentTimeMillis() - ABANDONED.toMillis()) {
      arrivals.markAbandoned(stored.key());
    }
  }

  private void afterPoll() {
    if (inHistory) {
      inHistory = false;
      history.values().forEach(this::addOpen);
      history.clear();
    } else if (polledBytes < BACKLOG_BYTES) {
      LockSupport.parkNanos(REST.toNanos());
    }
    polledBytes = 0;
  }
}
