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
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delivers to one webhook on a thread of its own, so that a dead receiver holds up only itself. */
final class Courier implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final Duration IDLE = Duration.ofMillis(200);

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
        boolean busy = deliverDue();
        for (AlertRecord record : log.await(position, busy ? Duration.ZERO : IDLE)) {
          position = position.after(record);
          if (filter.accepts(record.alert())) {
            lanes.computeIfAbsent(record.bed(), bed -> new Lane(ledger.load(bed))).offer(record);
          }
        }
      }
    } catch (InterruptedException e) {
      LOG.debug("a courier has stopped");
    }
  }

  /** Gives each bed one turn, and returns whether any took it. */
  private boolean deliverDue() throws InterruptedException {
    boolean busy = false;
    for (Lane lane : lanes.values()) {
      Optional<AlertRecord> record = lane.due(System.currentTimeMillis());
      if (record.isPresent()) {
        Lane.Outcome outcome =
            lane.attempted(sender.send(webhook, record.get()), System.currentTimeMillis());
        ledger.save(record.get().bed(), lane.state(), outcome);
        busy = true;
      }
    }
    return busy;
  }
}
