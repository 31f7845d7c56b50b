package io.ictus.schemas;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apiguardian.api.API;

/** A thread that drives Kafka's clients, and keeps its failure for whoever supervises it. */
@API(status = INTERNAL)
public final class ClientThread {
  final CompletableFuture<Void> finished;

  /** Starts the thread. */
  public ClientThread(String name, Runnable work) {
    finished = CompletableFuture.runAsync(work, task -> new Thread(task, name).start());
  }

  public boolean hasEnded() {
    return finished.isDone();
  }

  /** Why it ended, if it has failed. Asking costs nothing, however often. */
  public Optional<Throwable> failure() {
    // A future that has not finished would keep every handler that it is given.
    return hasEnded()
        ? Optional.ofNullable(finished.handle((unused, error) -> error).join())
        : Optional.empty();
  }

  public void throwIfFailed() {
    finished.getNow(null);
  }

  /** Waits until it has ended, well or not. An interruption does not cut the wait short. */
  public void awaitEnd() {
    finished.exceptionally(error -> null).join();
  }
}
