package io.ictus.gateway.webhook;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.state.AlertRecord;
import io.ictus.schemas.state.Delivery;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The alerts of one bed that wait for one destination, in order, and when to try the first again.
 * The caller supplies the time.
 */
final class BedQueue {
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
  private static final Duration GIVE_UP_AGE = Duration.ofDays(1);

  enum Outcome {
    DELIVERED,
    FAILED,
    ABANDONED
  }

  private final Deque<AlertRecord> waiting = new ArrayDeque<>();
  private Delivery state;

  private final long topicId;

  BedQueue(Delivery state, long topicId) {
    this.topicId = topicId;
    this.state = state;
  }

  /** Queues a record, unless it was dealt with before a restart. */
  synchronized void offer(AlertRecord record) {
    if (record.offset() >= state.getDone().getOrDefault(partitionOf(record), 0L)) {
      waiting.add(record);
    }
  }

  /**
   * Gives up every step up to one that the log has evicted, so that a queue never holds more than
   * the log. No request may be in flight. Returns false if all of them had been dealt with.
   */
  synchronized boolean abandonThrough(AlertRecord evicted) {
    if (evicted.offset() < state.getDone().getOrDefault(partitionOf(evicted), 0L)) {
      return false;
    }
    int before = waiting.size();
    waiting.removeIf(
        record -> record.partition() == evicted.partition() && record.offset() <= evicted.offset());
    state =
        doneThrough(evicted)
            .setLastError("undelivered steps became too old to keep, and are only in Kafka")
            .setAbandoned(state.getAbandoned() + Math.max(1, before - waiting.size()))
            .build();
    return true;
  }

  /** Returns the first record, unless the pause after its last failure is still running. */
  synchronized Optional<AlertRecord> due(long nowMillis) {
    return Optional.ofNullable(waiting.peek())
        .filter(record -> nowMillis >= state.getRetryAtMillis());
  }

  /** Takes the result of an attempt at the record that was due. */
  synchronized Outcome attempted(Optional<String> failure, long nowMillis) {
    if (failure.isPresent() && nowMillis - waiting.element().millis() < GIVE_UP_AGE.toMillis()) {
      long pause =
          Math.min(
              LONGEST_PAUSE.toMillis(),
              FIRST_PAUSE.toMillis() << Math.min(state.getAttempts(), 20));
      state =
          Delivery.newBuilder(state)
              .setLastError(failure.get())
              .setAttempts(state.getAttempts() + 1)
              .setRetryAtMillis(nowMillis + pause)
              .setFailingSinceMillis(
                  state.getAttempts() == 0 ? nowMillis : state.getFailingSinceMillis())
              .build();
      return Outcome.FAILED;
    }
    state =
        doneThrough(waiting.remove())
            .setLastError(failure.orElse(null))
            .setDelivered(state.getDelivered() + (failure.isEmpty() ? 1 : 0))
            .setAbandoned(state.getAbandoned() + (failure.isEmpty() ? 0 : 1))
            .build();
    return failure.isEmpty() ? Outcome.DELIVERED : Outcome.ABANDONED;
  }

  synchronized Delivery state() {
    return state;
  }

  synchronized int pending() {
    return waiting.size();
  }

  synchronized ObjectNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("delivered", state.getDelivered())
            .put("pending", waiting.size())
            .put("abandoned", state.getAbandoned())
            .put("attempts", state.getAttempts());
    state.getLastError().ifPresent(error -> json.put("lastError", error));
    if (state.getAttempts() > 0) {
      json.put("failingSince", Instant.ofEpochMilli(state.getFailingSinceMillis()).toString())
          .put("retryAt", Instant.ofEpochMilli(state.getRetryAtMillis()).toString());
    }
    return json;
  }

  private Delivery.Builder doneThrough(AlertRecord record) {
    Map<String, Long> done = new HashMap<>(state.getDone());
    done.put(partitionOf(record), record.offset() + 1);
    return Delivery.newBuilder(state)
        .setDone(done)
        .setAttempts(0)
        .setRetryAtMillis(0)
        .setFailingSinceMillis(0);
  }

  /**
   * The key includes the topic's id, since a topic that is deleted and created again restarts its
   * offsets.
   */
  private String partitionOf(AlertRecord record) {
    return Long.toHexString(topicId) + "-" + record.partition();
  }
}
