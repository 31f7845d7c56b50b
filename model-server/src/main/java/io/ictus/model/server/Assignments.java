package io.ictus.model.server;

import io.ictus.model.Ward;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Applies the records of {@code eeg.assignments} to a ward. It has its own thread, so that scoring
 * does not delay an assignment.
 */
final class Assignments implements AutoCloseable {
  private final CompletableFuture<Void> finished;
  private volatile boolean caughtUp;
  private volatile boolean stopping;

  Assignments(Cluster cluster, Ward ward) {
    finished =
        CompletableFuture.runAsync(
            () -> run(cluster, ward), task -> new Thread(task, "ictus-assignments").start());
  }

  /**
   * Waits until the existing assignments are applied. Before that, the wrong model could score a
   * bed.
   */
  void awaitCaughtUp(BooleanSupplier giveUp) {
    while (!caughtUp && !giveUp.getAsBoolean()) {
      throwIfFailed();
      LockSupport.parkNanos(10_000_000);
    }
  }

  void throwIfFailed() {
    finished.getNow(null);
  }

  @Override
  public void close() {
    stopping = true;
    finished.exceptionally(error -> null).join();
  }

  private void run(Cluster cluster, Ward ward) {
    try (TopicReader reader = new TopicReader(cluster, TopicReader.From.BEGINNING)) {
      reader.onStored(
          Topic.ASSIGNMENTS,
          stored ->
              ward.assign(stored.key(), stored.value() == null ? null : stored.value().getModel()));
      while (!stopping) {
        reader.poll();
        if (!caughtUp && reader.isCaughtUp()) {
          caughtUp = true;
        }
      }
    }
  }
}
