package io.ictus.model.server;

import io.ictus.schemas.ClientThread;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.TopicReader;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Follows some topics from their beginning, on a thread of its own. */
final class TopicThread implements AutoCloseable {
  private final Activity activity = new Activity();
  private final ClientThread thread;
  private volatile boolean caughtUp;
  private volatile boolean stopping;

  /**
   * Starts the thread.
   *
   * @param topics adds the topics and their handlers
   * @param afterPoll runs after each poll, once the existing records have been handled
   */
  TopicThread(String name, Cluster cluster, Consumer<TopicReader> topics, Runnable afterPoll) {
    thread = new ClientThread(name, () -> run(cluster, topics, afterPoll));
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
    return thread.failure();
  }

  void throwIfFailed() {
    thread.throwIfFailed();
  }

  @Override
  public void close() {
    stopping = true;
    thread.awaitEnd();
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
