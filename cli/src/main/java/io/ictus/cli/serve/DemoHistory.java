package io.ictus.cli.serve;

import io.ictus.ingest.Pace;
import io.ictus.model.Ward;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.state.TrendStep;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Gives the demo's ward its past hours, in the order in which they are needed.
 *
 * <ol>
 *   <li>The seizures are scored while the broker starts. Their alerts are stored before the service
 *       is, since a subscriber would take any later one for new.
 *   <li>The trends are filled in behind the live beds, newest first.
 *   <li>The probability follows in the same way, because scoring costs the most.
 * </ol>
 *
 * <p>A failure is reported, and the live beds go on.
 */
final class DemoHistory implements AutoCloseable {
  private static final int STRETCH_SECONDS = 900;
  private static final Duration LONGEST_STOP = Duration.ofSeconds(10);

  private final Ward ward;
  private final long seconds;
  private final Consumer<String> notes;
  private final List<PastSession> sessions;
  private final List<CompletableFuture<List<ProducerRecord<String, byte[]>>>> seizures;

  private @Nullable Producer<String, byte[]> filling;

  /** One processor is left to the live beds. */
  private final ExecutorService workers =
      Executors.newFixedThreadPool(
          Math.max(1, Runtime.getRuntime().availableProcessors() - 1), DemoHistory::newThread);

  /** Starts to score the seizures. The ward must stay open until {@link #close}. */
  DemoHistory(List<DemoPatient> patients, long seconds, Ward ward, Consumer<String> notes) {
    this.ward = ward;
    this.seconds = seconds;
    this.notes = notes;
    long now = System.currentTimeMillis();
    sessions = patients.stream().map(patient -> new PastSession(patient, seconds, now)).toList();
    seizures =
        sessions.stream()
            .map(past -> CompletableFuture.supplyAsync(() -> past.withSeizures(ward), workers))
            .toList();
  }

  /** Stores the admissions, the sessions and their seizures, and waits until Kafka has them. */
  void storeSeizures(Cluster cluster) throws InterruptedException {
    try (Producer<String, byte[]> producer = cluster.producer()) {
      store(producer, sessions.stream().map(PastSession::admission).toList());
      for (PastSession past : sessions) {
        past.storeSeizureEeg(producer);
      }
      for (var records : seizures) {
        store(producer, records.get());
      }
    } catch (ExecutionException e) {
      report(e);
    }
  }

  /** Starts to fill in the rest. Call {@link #stop} before the cluster's broker stops. */
  void fillIn(Cluster cluster, Pace pace) {
    if (seconds == 0) {
      return;
    }
    notes.accept("Filling in the simulated history, newest first: trends, then probability.");
    Producer<String, byte[]> producer = cluster.producer();
    filling = producer;
    List<Future<?>> tasks = new ArrayList<>();
    for (Function<PastStretch, List<TrendStep>> pass :
        List.<Function<PastStretch, List<TrendStep>>>of(
            PastStretch::trends, stretch -> stretch.score(ward).probabilities())) {
      for (long to = seconds; to > 0; to -= STRETCH_SECONDS) {
        for (PastSession past : sessions) {
          PastStretch stretch = past.stretch(to - STRETCH_SECONDS, to, pace);
          tasks.add(workers.submit(() -> store(producer, past.recordsOf(pass.apply(stretch)))));
        }
      }
    }
    workers.execute(() -> announce(tasks));
  }

  /** Abandons what is not done, and waits until no thread uses the ward. */
  void stop() {
    workers.shutdownNow();
    try {
      var unused = workers.awaitTermination(LONGEST_STOP.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (filling != null) {
      filling.close(Duration.ZERO);
      filling = null;
    }
  }

  @Override
  public void close() {
    stop();
  }

  private void announce(List<Future<?>> tasks) {
    try {
      for (Future<?> task : tasks) {
        task.get();
      }
      notes.accept("The simulated history is complete.");
    } catch (ExecutionException e) {
      report(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void report(ExecutionException failure) {
    if (!workers.isShutdown()) {
      notes.accept("warning: the simulated history is incomplete: " + failure.getCause());
    }
  }

  private static int store(
      Producer<String, byte[]> producer, List<ProducerRecord<String, byte[]>> records)
      throws ExecutionException, InterruptedException {
    for (Future<?> sent : records.stream().map(producer::send).toList()) {
      sent.get();
    }
    return records.size();
  }

  private static Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "ictus-demo-history");
    thread.setDaemon(true);

    return thread;
  }
}
