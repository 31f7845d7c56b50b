package io.ictus.runtime;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Calls a program's handlers on a thread of its own, with new alerts and with errors. */
final class AlertDispatcher implements AutoCloseable {
  /** How much of one session the alert handler has had. Any thread may ask. */
  final class Progress implements AutoCloseable {
    private final String sessionId;
    private final AtomicLong handled = new AtomicLong();
    private volatile long total = Long.MAX_VALUE;

    private Progress(String sessionId) {
      this.sessionId = sessionId;
    }

    /**
     * Topics are not ordered against each other, so a session's end can be read before its last
     * alert.
     */
    boolean isComplete() {
      return handled.get() >= total;
    }

    @Override
    public void close() {
      followed.remove(sessionId);
    }
  }

  /** On closing, alerts are read until none has come for this long. */
  private static final Duration DRAIN_QUIET = Duration.ofMillis(500);

  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(10);

  private final TopicReader reader;
  private final Consumer<Alert> alertHandler;
  private final Consumer<RuntimeException> errorHandler;
  private final Map<String, Progress> followed = new ConcurrentHashMap<>();
  private final Thread thread = new Thread(this::run, "ictus-alerts");
  private volatile boolean closing;
  private volatile @Nullable Throwable failure;
  private long lastAlertNanos;

  /** Starts the thread, which passes on the alerts from now on. */
  AlertDispatcher(
      Cluster cluster, Consumer<Alert> alertHandler, Consumer<RuntimeException> errorHandler) {
    this.alertHandler = alertHandler;
    this.errorHandler = errorHandler;
    reader = new TopicReader(cluster, TopicReader.From.NOW);
    try {
      reader.on(Topic.ALERTS, this::dispatch);
      reader.on(Topic.SESSIONS, this::noteEnd);
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
    reader.onUnreadable(record -> report(new SerializationException(record.toString())));
    thread.setDaemon(true);
    thread.start();
  }

  boolean isCurrentThread() {
    return Thread.currentThread().equals(thread);
  }

  void throwIfFailed() {
    if (failure != null) {
      throw new IllegalStateException("reading alerts failed: " + failure, failure);
    }
  }

  /** Call before the session is published. */
  Progress follow(SessionRef session) {
    Progress progress = new Progress(session.getId());
    followed.put(session.getId(), progress);
    return progress;
  }

  /** Passes on the alerts that are still to be read, unless that takes too long. */
  @Override
  public void close() {
    closing = true;
    try {
      thread.join(DRAIN_LIMIT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try (reader) {
      while (!closing) {
        reader.poll();
      }
      long start = System.nanoTime();
      lastAlertNanos = start;
      while (System.nanoTime() - lastAlertNanos < DRAIN_QUIET.toNanos()
          && System.nanoTime() - start < DRAIN_LIMIT.toNanos()) {
        reader.poll();
      }
    } catch (RuntimeException | Error e) {
      failure = e;
    }
  }

  private void dispatch(Alert alert) {
    call(
        () -> alertHandler.accept(alert),
        thrown ->
            report(thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown)));
    lastAlertNanos = System.nanoTime();
    Progress progress = followed.get(alert.getSession().getId());
    if (progress != null) {
      progress.handled.incrementAndGet();
    }
  }

  private void noteEnd(Session session) {
    Progress progress = followed.get(session.getRef().getId());
    if (progress != null) {
      boolean scored = session.getState() == SessionState.SCORED;
      progress.total = scored ? session.getAlerts() : Long.MAX_VALUE;
    }
  }

  void report(RuntimeException error) {
    call(() -> errorHandler.accept(error), Throwable::printStackTrace);
  }

  /**
   * Nothing that a handler throws, and no interrupt that it sets, may cost the program its later
   * alerts.
   */
  private static void call(Runnable handler, Consumer<Throwable> onThrow) {
    try {
      handler.run();
    } catch (Throwable thrown) {
      onThrow.accept(thrown);
    }
    var unused = Thread.interrupted();
  }
}
