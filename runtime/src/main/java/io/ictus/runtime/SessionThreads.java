package io.ictus.runtime;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs each session on a thread of its own while its caller waits, and stops sessions by a flag.
 *
 * <p>A Kafka producer that is closed on an interrupted thread drops what it has not sent, which
 * would include the end of the session. So an interrupt of the caller never reaches the session's
 * thread.
 */
final class SessionThreads {
  private static final long PAUSE_MILLIS = 50;
  private static final long END_SECONDS = 10;

  /** The work of one session. It must pass its checkpoint several times a second. */
  interface Work {
    void run(Checkpoint checkpoint) throws IOException, InterruptedException;
  }

  /** Where a session learns that it must stop. */
  final class Checkpoint {
    private volatile boolean callerInterrupted;

    void throwIfStopped() {
      if (callerInterrupted) {
        throw new CancellationException();
      }
      requireRunning();
    }

    void pause() throws InterruptedException {
      throwIfStopped();
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  private final Map<Checkpoint, CompletableFuture<Void>> running = new ConcurrentHashMap<>();
  private boolean stopped;
  private @Nullable RuntimeException failure;

  /** Blocks until the work has ended, and throws what it threw. */
  void run(Work work) throws IOException, InterruptedException {
    Checkpoint checkpoint = new Checkpoint();
    CompletableFuture<Void> done = start(work, checkpoint);
    try {
      done.get();
    } catch (InterruptedException e) {
      checkpoint.callerInterrupted = true;
      awaitEnd(done);
      throw e;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    } finally {
      running.remove(checkpoint);
    }
  }

  synchronized boolean isStopped() {
    return stopped;
  }

  /**
   * Refuses new sessions, and tells the others to stop. The cause is null for an ordinary close.
   */
  synchronized void stop(@Nullable RuntimeException cause) {
    failure = stopped ? failure : cause;
    stopped = true;
  }

  /** Waits for the sessions to end, but not for ever, since a source may ignore its interrupt. */
  void awaitEnd() {
    awaitEnd(CompletableFuture.allOf(running.values().toArray(CompletableFuture<?>[]::new)));
  }

  private synchronized CompletableFuture<Void> start(Work work, Checkpoint checkpoint) {
    requireRunning();
    CompletableFuture<Void> done =
        CompletableFuture.runAsync(
            () -> {
              try {
                work.run(checkpoint);
              } catch (IOException | InterruptedException e) {
                throw new CompletionException(e);
              }
            },
            task -> new Thread(task, "ictus-session").start());
    running.put(checkpoint, done);
    return done;
  }

  private synchronized void requireRunning() {
    if (stopped) {
      throw new IllegalStateException(
          failure == null ? "Ictus is closed" : "Ictus has stopped: " + failure.getMessage(),
          failure);
    }
  }

  private static void awaitEnd(CompletableFuture<Void> done) {
    done.exceptionally(error -> null).completeOnTimeout(null, END_SECONDS, TimeUnit.SECONDS).join();
  }
}
