package io.ictus.cli.kafka;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Closes what may never finish closing. */
final class Closing {
  private Closing() {}

  /** Runs the closing on a daemon thread, and waits for it even if this thread was interrupted. */
  static void within(Duration timeout, String name, Runnable closing)
      throws ExecutionException, InterruptedException, TimeoutException {
    boolean interrupted = Thread.interrupted();
    try {
      CompletableFuture.runAsync(
              closing,
              task -> {
                Thread thread = new Thread(task, name + "-close");
                thread.setDaemon(true);
                thread.start();
              })
          .get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      throw new TimeoutException(name + " is still running");
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
