package io.ictus.gateway.archive;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.SessionIndex;
import io.ictus.gateway.state.SessionView;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Review;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.KafkaException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies the signal round each seizure to {@code eeg.seizure-chunks}, where it outlives the raw
 * EEG.
 *
 * <p>It is told of every stored alert and review at each start, and so makes up for an outage while
 * the raw EEG lasts. It works on a thread of its own, and a failure there is only logged, counted
 * and tried again. Any thread may call it.
 */
@API(status = INTERNAL)
public final class SeizureKeeper implements MeterBinder, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SeizureKeeper.class);
  private static final int MAX_TASKS = 50_000;
  private static final Duration PAUSE = Duration.ofMillis(500);
  private static final Duration RETRY = Duration.ofSeconds(5);

  private final Cluster cluster;
  private final Archive archive;
  private final SessionIndex sessions;
  private final Follower follower;
  private final Thread thread = new Thread(this::run, "ictus-seizure-eeg");
  private final KeepingQueue tasks = new KeepingQueue(MAX_TASKS);
  private final AtomicLong failures = new AtomicLong();

  private volatile boolean stopping;
  private @Nullable KeepingClients clients;
  private @Nullable StretchCopy unfinished;
  private boolean failing;

  public SeizureKeeper(Cluster cluster, Archive archive, SessionIndex sessions, Follower follower) {
    this.cluster = cluster;
    this.archive = archive;
    this.sessions = sessions;
    this.follower = follower;
  }

  @Override
  public void bindTo(MeterRegistry meters) {
    FunctionCounter.builder("ictus.seizure.eeg.failures", failures, AtomicLong::doubleValue)
        .description("Failed attempts to copy the EEG round seizures")
        .register(meters);
  }

  /** Starts its thread, which waits until the follower has caught up. */
  public void start() {
    thread.setDaemon(true);
    thread.start();
  }

  /** Keeps the signal of a seizure alert, and that round the onset of status epilepticus. */
  public void add(Alert alert) {
    String session = alert.getSession().getId();
    double onset = alert.getOnsetSeconds();
    long millis = (long) (alert.getSession().getOpenedAtMillis() + 1000 * onset);
    if (alert.getKind() == AlertKind.STATUS_EPILEPTICUS) {
      add(alert.getId(), millis, session, onset, onset);
    } else if (alert.getKind() == AlertKind.ICTAL) {
      boolean over = alert.getPhase() == AlertPhase.CLEARED;
      add(
          alert.getId(),
          millis,
          session,
          onset,
          over ? alert.getEndSeconds().orElse(alert.getAtSeconds()) : Double.POSITIVE_INFINITY);
    }
  }

  /** Keeps the signal of a seizure that a reviewer has added, or has given other times. */
  public void add(Review review) {
    review
        .getOnsetSeconds()
        .or(review::getEndSeconds)
        .ifPresent(
            onset ->
                add(
                    "review of " + review.getSubject(),
                    review.getAtMillis(),
                    review.getSession(),
                    onset,
                    review.getEndSeconds().orElse(onset)));
  }

  @Override
  public void close() {
    stopping = true;
    thread.interrupt();
    try {
      thread.join(RETRY.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void add(String subject, long millis, String session, double onset, double end) {
    // An infinite end becomes SeizureSpan.OPEN.
    long endSecond = (long) Math.ceil(Math.max(onset, end));
    tasks.add(subject, new KeepingTask(new SeizureSpan(session, (long) onset, endSecond), millis));
  }

  private void run() {
    try {
      follower.awaitCaughtUp();
      // No client is made before the first seizure.
      tasks.awaitTask();
      while (!stopping) {
        tryToWork();
      }
    } catch (InterruptedException e) {
      LOG.debug("stopped keeping the EEG of seizures");
    } finally {
      disconnect();
    }
  }

  private void tryToWork() throws InterruptedException {
    try {
      clients = clients != null ? clients : new KeepingClients(cluster);
      work(clients);
      failing = false;
    } catch (ExecutionException | IOException | RuntimeException e) {
      if (stopping) {
        return;
      }
      failures.incrementAndGet();
      if (!failing) {
        LOG.warn(
            "the EEG of seizures is not being kept, and will be tried again: {}", e.toString());
      }
      failing = true;
      Optional.ofNullable(clients).ifPresent(KeepingClients::closeProducer);
      Thread.sleep(RETRY.toMillis());
    }
  }

  private void work(KeepingClients kafka)
      throws ExecutionException, IOException, InterruptedException {
    if (!kafka.isChosen(PAUSE)) {
      unfinished = null;
      return;
    }
    Map<String, KeepingTask> due = tasks.snapshot();
    if (due.isEmpty() || !finishCopy(kafka)) {
      return;
    }
    for (Map.Entry<String, KeepingTask> entry : due.entrySet()) {
      try {
        if (!copyWhatIsReady(entry.getKey(), entry.getValue(), kafka)) {
          return;
        }
      } catch (ExecutionException | IOException | RuntimeException e) {
        tasks.postpone(entry.getKey());
        throw e;
      }
    }
  }

  /** Returns whether the round may go on to the next task. */
  private boolean copyWhatIsReady(String subject, KeepingTask task, KeepingClients kafka)
      throws ExecutionException, IOException, InterruptedException {
    Optional<SessionView> session = worthReading(task.span().session(), kafka);
    while (session.isPresent()) {
      var range = task.next(session.get(), archive.noteIndex(), archive.signal());
      if (range.isEmpty()) {
        break;
      }
      if (!kafka.isChosen(Duration.ZERO)) {
        return false;
      }
      unfinished = new StretchCopy(archive.signal(), session.get(), range.get());
      if (!finishCopy(kafka)) {
        return false;
      }
    }
    if (session.isEmpty() || task.isDone()) {
      tasks.remove(subject, task);
    }
    return true;
  }

  /** Returns whether the index now shows every copy, without which one could be made twice. */
  private boolean finishCopy(KeepingClients kafka)
      throws ExecutionException, IOException, InterruptedException {
    if (unfinished != null) {
      unfinished.send(kafka.producer());
      unfinished = null;
    }
    return archive.noteIndex().refresh();
  }

  /** Returns empty if keeping is off, or the session is unknown or its EEG is long gone. */
  private Optional<SessionView> worthReading(String id, KeepingClients kafka)
      throws ExecutionException, InterruptedException {
    if (kafka.retentionMillis(Topic.SEIZURE_CHUNKS) == 0) {
      return Optional.empty();
    }
    long rawMillis = kafka.retentionMillis(Topic.CHUNKS);
    try {
      // Kafka deletes whole segments, and so keeps records for longer than their retention.
      return Optional.of(sessions.get(id))
          .filter(
              one ->
                  rawMillis < 0 || (System.currentTimeMillis() - one.seenMillis()) / 2 < rawMillis);
    } catch (Refusal unknown) {
      return Optional.empty();
    }
  }

  private void disconnect() {
    // A pending interrupt would keep the member from leaving its group.
    var unused = Thread.interrupted();
    try {
      if (clients != null) {
        clients.close();
      }
    } catch (KafkaException e) {
      LOG.debug("a client did not close cleanly", e);
    }
  }
}
