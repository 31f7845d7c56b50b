package io.ictus.model.server;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.TopicReader;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Follows some topics from their beginning, on a thread of its own. */
final class TopicThread implements AutoCloseable {
  private final Activity activity = new Activity();
  private final CompletableFuture<Void> finished;
  private volatile boolean caughtUp;
  private volatile boolean stopping;

  /**
   * Starts the thread.
   *
   * @param topics adds the topics and their handlers
   * @param afterPoll runs after each poll, once the existing records have been handled
   */
  TopicThread(String name, Cluster cluster, Consumer<TopicReader> topics, Runnable afterPoll) {
    finished =
        CompletableFuture.runAsync(
            () -> run(cluster, topics, afterPoll), task -> new Thread(task, name).start());
  }

  /** Whether the records that existed at the start have been handled. */
  boolean isCaughtUp() {
    return caughtUp;
  }

  void awaitCaughtUp(BooleanSupplier giveUp) {
    while (!caughtUp && !giveUp.getAsBoolean()) {
      throwIfFailed();
      LockSupport.parkNanos(10_000_000);
    }
  }

  boolean isStuck() {
    return caughtUp && activity.hasPaused();
  }

  Optional<Throwable> failure() {
    // A future that has not finished would keep every handler that it is given.
    return finished.isDone()
        ? Optional.ofNullable(finished.handle((unused, error) -> error).join())
        : Optional.empty();
  }

  void throwIfFailed() {
    finished.getNow(null);
  }

  @Override
  public void close() {
    stopping = true;
    finished.exceptionally(error -> null).join();
  }

  private void run(Cluster cluster, Consumer<TopicReader> topics, Runnable afterPoll) {
    try (TopicReader reader = new TopicReader(cluster, TopicReader.From.BEGINNING)) {
      topics.accept(reader);
      while (!stopping) {
        reader.poll();
        activity.note();
        if (caughtUp || reader.isCaughtUp()) {
          afterPoll.run();
          caughtUp = true;
        }
      }
    }
  }
}
