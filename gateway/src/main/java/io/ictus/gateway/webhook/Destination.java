package io.ictus.gateway.webhook;

import io.ictus.gateway.state.AlertRecord;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Somewhere that alerts are sent. It only makes attempts: {@link DeliveryWorker} sees to order,
 * retries and resuming after a restart.
 */
interface Destination {
  /**
   * Starts one attempt to deliver a step of an alert, without blocking. One thread calls this, with
   * at most one attempt under way for each bed.
   *
   * @return a future that completes within seconds and never exceptionally: empty if the receiver
   *     accepted the alert, or else with the reason why not
   */
  CompletableFuture<Optional<String>> send(AlertRecord record);
}
