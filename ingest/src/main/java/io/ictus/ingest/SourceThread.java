package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.apiguardian.api.API;

/** Runs an {@link Acquisition} on its own thread, which starts on construction. */
@API(status = INTERNAL)
public final class SourceThread implements AutoCloseable {
  private final Thread thread;
  private final CompletableFuture<Void> done = new CompletableFuture<>();

  public SourceThread(Acquisition acquisition, ChunkPublisher publisher, Pace pace) {
    thread =
        new Thread(
            () -> {
              try {
                acquisition.run(publisher, pace);
                done.complete(null);
              } catch (IOException | InterruptedException | RuntimeException | Error e) {
                done.completeExceptionally(e);
              }
            },
            "ictus-source");
    thread.start();
  }

  /**
   * Whether the source has ended. If it has failed, this throws a {@code CompletionException} with
   * the cause.
   */
  public boolean hasEnded() {
    done.getNow(null);
    return done.isDone();
  }

  /** Interrupts the acquisition, which ends its session, and waits for it to stop. */
  @Override
  public void close() {
    thread.interrupt();
    done.exceptionally(error -> null).join();
  }
}
