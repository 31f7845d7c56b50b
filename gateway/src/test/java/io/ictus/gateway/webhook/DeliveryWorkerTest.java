package io.ictus.gateway.webhook;

import static io.ictus.gateway.Alerts.alert;
import static io.ictus.gateway.Alerts.session;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.gateway.state.AlertLog;
import io.ictus.gateway.state.AlertRecord;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.state.Delivery;
import io.ictus.schemas.state.Webhook;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class DeliveryWorkerTest {
  private final AlertLog log = new AlertLog(1, 2);
  private final BlockingQueue<BedQueue.Outcome> outcomes = new LinkedBlockingQueue<>();
  private long offset;

  @Test
  void stepsThatWereEvictedBeforeTheirDeliveryAreReported() throws InterruptedException {
    add(AlertKind.ICTAL, AlertKind.ICTAL, AlertKind.POOR_SIGNAL, AlertKind.ICTAL);
    try (DeliveryWorker worker = resume(1, Optional.empty())) {
      assertThat(List.of(next(), next()))
          .containsExactly(BedQueue.Outcome.ABANDONED, BedQueue.Outcome.DELIVERED);
      assertThat(progress(worker).get("abandoned").asInt()).isEqualTo(1);
    }
  }

  @Test
  void evictedStepsThatWereDeliveredOrNotWantedAreNoLoss() throws InterruptedException {
    add(AlertKind.ICTAL, AlertKind.POOR_SIGNAL, AlertKind.POOR_SIGNAL, AlertKind.ICTAL);
    try (DeliveryWorker worker = resume(1, Optional.empty())) {
      assertThat(next()).isEqualTo(BedQueue.Outcome.DELIVERED);
      assertThat(progress(worker).get("abandoned").asInt()).isZero();
    }
  }

  @Test
  void theQueueOfADeadReceiverHoldsNoMoreThanTheLog() throws InterruptedException {
    add(AlertKind.ICTAL, AlertKind.ICTAL);
    try (DeliveryWorker worker = resume(0, Optional.of("HTTP 500"))) {
      assertThat(next()).isEqualTo(BedQueue.Outcome.FAILED);
      synchronized (log) {
        add(AlertKind.ICTAL, AlertKind.ICTAL);
      }
      assertThat(List.of(next(), next())).contains(BedQueue.Outcome.ABANDONED);
      assertThat(worker.pending()).isEqualTo(2);
      assertThat(progress(worker).get("abandoned").asInt()).isEqualTo(2);
    }
  }

  private BedQueue.Outcome next() throws InterruptedException {
    return outcomes.poll(30, TimeUnit.SECONDS);
  }

  private static JsonNode progress(DeliveryWorker worker) {
    return worker.toJson().get("deliveries").get("bed");
  }

  private void add(AlertKind... kinds) {
    for (AlertKind kind : kinds) {
      log.add(
          new AlertRecord(
              alert(session("bed", "s", Origin.LIVE, 0), kind, (double) offset, null),
              0,
              offset++,
              System.currentTimeMillis()));
    }
  }

  private DeliveryWorker resume(long done, Optional<String> answer) {
    return new DeliveryWorker(
        new Webhook("", "", List.of(), List.of(AlertKind.ICTAL), List.of(), "1"),
        log,
        record -> CompletableFuture.completedFuture(answer),
        new DeliveryWorker.ProgressStore() {
          @Override
          public void awaitLoaded() {}

          @Override
          public Delivery load(String bed) {
            return Delivery.newBuilder().setDone(Map.of("1-0", done)).build();
          }

          @Override
          public void save(String bed, Delivery state, BedQueue.Outcome outcome) {
            outcomes.add(outcome);
          }
        });
  }
}
