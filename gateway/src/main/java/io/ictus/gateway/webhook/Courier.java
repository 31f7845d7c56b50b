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
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delivers to one webhook on a thread of its own, so that a dead receiver holds up only itself. */
final class Courier implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final Duration IDLE = Duration.ofMillis(200);
  private static final Duration BUSY = Duration.ofMillis(10);

  /** Where each bed's progress is kept across restarts. */
  interface Ledger {
    void awaitLoaded() throws InterruptedException;

    Delivery load(String bed);

    void save(String bed, Delivery state, Lane.Outcome outcome) throws InterruptedException;
  }

  private final Webhook webhook;
  private final AlertLog log;
  private final Sender sender;
  private final Ledger ledger;
  private final Map<String, Lane> lanes = new ConcurrentSkipListMap<>();
  private final Map<String, CompletableFuture<Optional<String>>> inFlight = new HashMap<>();
  private final Thread thread = new Thread(this::run, "ictus-courier");

  Courier(Webhook webhook, AlertLog log, Sender sender, Ledger ledger) {
    this.webhook = webhook;
    this.log = log;
    this.sender = sender;
    this.ledger = ledger;
    thread.setDaemon(true);
    thread.start();
  }

  int pending() {
    return lanes.values().stream().mapToInt(Lane::pending).sum();
  }

  /** Without the secret. */
  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("url", webhook.getUrl());
    webhook.getBeds().forEach(json.putArray("beds")::add);
    webhook.getKinds().stream().map(Enum::name).forEach(json.putArray("kinds")::add);
    webhook.getOrigins().stream().map(Enum::name).forEach(json.putArray("origins")::add);
    ObjectNode deliveries = json.putObject("deliveries");
    lanes.forEach((bed, lane) -> deliveries.set(bed, lane.toJson()));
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
      ledger.awaitLoaded();
      Position position = log.resume(webhook.getFrom());
      while (!Thread.interrupted()) {
        deliverDue();
        for (AlertRecord record : log.await(position, inFlight.isEmpty() ? IDLE : BUSY)) {
          position = position.after(record);
          if (filter.accepts(record.alert())) {
            lanes
                .computeIfAbsent(
                    record.bed(), bed -> new Lane(ledger.load(bed), log.beginning().topicId()))
                .offer(record);
          }
        }
      }
    } catch (InterruptedException e) {
      LOG.debug("a courier has stopped");
    }
  }

  /** Each bed has one request in flight at most, and waits for no other bed's. */
  private void deliverDue() throws InterruptedException {
    for (Map.Entry<String, Lane> entry : lanes.entrySet()) {
      String bed = entry.getKey();
      Lane lane = entry.getValue();
      CompletableFuture<Optional<String>> attempt = inFlight.get(bed);
      if (attempt != null && attempt.isDone()) {
        var unused = inFlight.remove(bed);
        Lane.Outcome outcome = lane.attempted(attempt.join(), System.currentTimeMillis());
        ledger.save(bed, lane.state(), outcome);
      }
      if (!inFlight.containsKey(bed)) {
        lane.due(System.currentTimeMillis())
            .map(record -> sender.send(webhook, record))
            .ifPresent(sent -> inFlight.put(bed, sent));
      }
    }
  }
}
