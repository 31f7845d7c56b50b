package io.ictus.gateway.webhook;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.state.AlertFilter;
import io.ictus.gateway.state.AlertLog;
import io.ictus.gateway.state.AlertRecord;
import io.ictus.gateway.state.Position;
import io.ictus.schemas.state.Delivery;
import io.ictus.schemas.state.Webhook;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers the alerts of one subscription on a thread of its own, so that a dead receiver delays no
 * other.
 */
final class DeliveryWorker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DeliveryWorker.class);
  private static final Duration IDLE_POLL = Duration.ofMillis(200);
  private static final Duration IN_FLIGHT_POLL = Duration.ofMillis(10);

  /** Where each bed's progress is kept across restarts. */
  interface ProgressStore {
    void awaitLoaded() throws InterruptedException;

    Delivery load(String bed);

    void save(String bed, Delivery state, BedQueue.Outcome outcome) throws InterruptedException;
  }

  private final Webhook webhook;
  private final AlertLog log;
  private final Destination destination;
  private final ProgressStore progress;
  private final Map<String, BedQueue> queues = new ConcurrentSkipListMap<>();
  private final Map<String, CompletableFuture<Optional<String>>> inFlight = new HashMap<>();

  /** Each bed's last step that the log has evicted, until its queue has been checked for it. */
  private final Map<String, AlertRecord> evicted = new HashMap<>();

  private final Thread thread = new Thread(this::run, "ictus-delivery");

  DeliveryWorker(Webhook webhook, AlertLog log, Destination destination, ProgressStore progress) {
    this.webhook = webhook;
    this.log = log;
    this.destination = destination;
    this.progress = progress;
    thread.setDaemon(true);
    thread.start();
  }

  int pending() {
    return queues.values().stream().mapToInt(BedQueue::pending).sum();
  }

  /** Describes the subscription and its progress, without the secret. */
  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("url", webhook.getUrl());
    webhook.getBeds().forEach(json.putArray("beds")::add);
    webhook.getKinds().stream().map(Enum::name).forEach(json.putArray("kinds")::add);
    webhook.getOrigins().stream().map(Enum::name).forEach(json.putArray("origins")::add);
    ObjectNode deliveries = json.putObject("deliveries");
    queues.forEach((bed, queue) -> deliveries.set(bed, queue.toJson()));
    return json;
  }

  @Override
  public void close() {
    thread.interrupt();
  }

  private void run() {
    AlertFilter filter =
        new AlertFilter(
            Set.copyOf(webhook.getBeds()),
            Set.copyOf(webhook.getKinds()),
            Set.copyOf(webhook.getOrigins()));
    try {
      progress.awaitLoaded();
      Position start = log.resume(webhook.getFrom());
      Position position = start;
      Position checked = start;
      while (!Thread.interrupted()) {
        List<AlertRecord> records =
            log.await(position, inFlight.isEmpty() ? IDLE_POLL : IN_FLIGHT_POLL);
        Position kept = log.pastEvicted(start);
        if (!kept.equals(checked)) {
          checked = kept;
          log.lastEvicted().stream()
              .filter(record -> start.isBefore(record) && filter.accepts(record.alert()))
              .forEach(record -> evicted.put(record.bed(), record));
        }
        for (AlertRecord record : records) {
          position = position.after(record);
          if (filter.accepts(record.alert())) {
            queueOf(record.bed()).offer(record);
          }
        }
        evicted.keySet().forEach(this::queueOf);
        deliverDue();
      }
    } catch (InterruptedException e) {
      LOG.debug("a delivery worker has stopped");
    }
  }

  private BedQueue queueOf(String bed) {
    return queues.computeIfAbsent(
        bed, unused -> new BedQueue(progress.load(bed), log.beginning().topicId()));
  }

  /** Each bed has one request in flight at most, and waits for no other bed's. */
  private void deliverDue() throws InterruptedException {
    for (Map.Entry<String, BedQueue> entry : queues.entrySet()) {
      String bed = entry.getKey();
      BedQueue queue = entry.getValue();
      CompletableFuture<Optional<String>> attempt = inFlight.get(bed);
      if (attempt != null && attempt.isDone()) {
        var unused = inFlight.remove(bed);
        BedQueue.Outcome outcome = queue.attempted(attempt.join(), System.currentTimeMillis());
        progress.save(bed, queue.state(), outcome);
      }
      if (!inFlight.containsKey(bed)) {
        AlertRecord tooOld = evicted.remove(bed);
        if (tooOld != null && queue.abandonThrough(tooOld)) {
          LOG.warn("a webhook has missed old alerts of {}, which are now only in Kafka", bed);
          progress.save(bed, queue.state(), BedQueue.Outcome.ABANDONED);
        }
        queue
            .due(System.currentTimeMillis())
            .map(destination::send)
            .ifPresent(sent -> inFlight.put(bed, sent));
      }
    }
  }
}
