package io.ictus.runtime;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.SerializationException;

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

  private final TopicReader reader;
  private final Consumer<Alert> alertHandler;
  private final Consumer<RuntimeException> errorHandler;
  private final Map<String, Progress> followed = new ConcurrentHashMap<>();
  private boolean started;
  private volatile boolean closed;

  /** Alerts from now on are kept for the handler, which gets them after {@link #start}. */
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
  }

  /**
   * Starts the thread.
   *
   * @param check runs several times a second, and throws if the service has failed
   * @param stop stops the service after a failure, before the error handler hears of it
   */
  void start(Runnable check, Consumer<RuntimeException> stop) {
    started = true;
    new Thread(() -> run(check, stop), "ictus-alerts").start();
  }

  /** Call before the session is published. */
  Progress follow(SessionRef session) {
    Progress progress = new Progress(session.getId());
    followed.put(session.getId(), progress);
    return progress;
  }

  /** Does not wait for the thread, since a handler on that thread may be the caller. */
  @Override
  public void close() {
    closed = true;
    if (!started) {
      reader.close();
    }
  }

  private void run(Runnable check, Consumer<RuntimeException> stop) {
    try (reader) {
      while (!closed) {
        reader.poll();
        check.run();
      }
    } catch (RuntimeException | Error e) {
      if (!closed) {
        RuntimeException failure =
            e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
        stop.accept(failure);
        report(failure);
      }
    }
  }

  private void dispatch(Alert alert) {
    Progress progress = followed.get(alert.getSession().getId());
    try {
      if (!closed) {
        alertHandler.accept(alert);
      }
    } catch (RuntimeException e) {
      report(e);
    }
    if (progress != null) {
      progress.handled.incrementAndGet();
    }
  }

  private void noteEnd(Session session) {
    Progress progress = followed.get(session.getRef().getId());
    if (progress != null && session.getState() == SessionState.SCORED) {
      progress.total = session.getAlerts();
    }
  }

  /** An error handler that throws must not cost the program its later alerts. */
  private void report(RuntimeException error) {
    try {
      errorHandler.accept(error);
    } catch (RuntimeException e) {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
    }
  }
}
