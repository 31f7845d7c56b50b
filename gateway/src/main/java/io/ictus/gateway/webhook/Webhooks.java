package io.ictus.gateway.webhook;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Refusal;
import io.ictus.gateway.state.AlertFilter;
import io.ictus.gateway.state.AlertLog;
import io.ictus.gateway.state.Follower;
import io.ictus.schemas.Topic;
import io.ictus.schemas.state.Delivery;
import io.ictus.schemas.state.Webhook;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a {@link DeliveryWorker} for each record of {@code eeg.webhooks}. Any thread may use it. */
@API(status = INTERNAL)
public final class Webhooks implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Webhooks.class);
  private static final int MAX_WEBHOOKS = 64;

  private final Follower follower;
  private final AlertLog log;
  private final AllowList allowed;
  private final Map<BedQueue.Outcome, Counter> attempts = new EnumMap<>(BedQueue.Outcome.class);
  private final Map<String, DeliveryWorker> workers = new ConcurrentSkipListMap<>();
  private final Map<String, Delivery> deliveries = new ConcurrentHashMap<>();

  /** The follower must not have started. */
  public Webhooks(Follower follower, AlertLog log, AllowList allowed, MeterRegistry meters) {
    this.follower = follower;
    this.log = log;
    this.allowed = allowed;
    for (BedQueue.Outcome outcome : BedQueue.Outcome.values()) {
      attempts.put(
          outcome,
          Counter.builder("ictus.webhook.deliveries")
              .description("Attempts to deliver an alert")
              .tag("outcome", outcome.name())
              .register(meters));
    }
    Gauge.builder(
            "ictus.webhook.pending",
            () -> workers.values().stream().mapToInt(DeliveryWorker::pending).sum())
        .description("Alerts that wait to be delivered")
        .register(meters);
    follower.follow(Topic.WEBHOOKS, stored -> replace(stored.key(), stored.value()));
    follower.follow(
        Topic.DELIVERIES,
        stored -> deliveries.compute(stored.key(), (key, before) -> stored.value()));
  }

  /** Subscribes to alerts from now on. Only this answer holds the secret. */
  public synchronized ObjectNode add(String url, AlertFilter filter) throws InterruptedException {
    allowed.check(url);
    if (workers.size() >= MAX_WEBHOOKS) {
      throw Refusal.conflict("there are " + MAX_WEBHOOKS + " webhooks already; delete one");
    }
    String id = UUID.randomUUID().toString();
    Webhook webhook =
        new Webhook(
            url,
            SignedEvent.newSecret(),
            sorted(filter.beds()),
            sorted(filter.kinds()),
            sorted(filter.origins()),
            log.end().toString());
    follower.write(Topic.WEBHOOKS, id, webhook);
    return get(id).put("secret", webhook.getSecret());
  }

  public ObjectNode get(String id) {
    return worker(id).toJson().put("id", id);
  }

  public List<ObjectNode> all() {
    return workers.entrySet().stream()
        .map(entry -> entry.getValue().toJson().put("id", entry.getKey()))
        .toList();
  }

  public synchronized void remove(String id) throws InterruptedException {
    worker(id);
    follower.write(Topic.WEBHOOKS, id, null);
    for (String key : deliveries.keySet()) {
      if (key.startsWith(id + "/")) {
        follower.write(Topic.DELIVERIES, key, null);
      }
    }
  }

  @Override
  public void close() {
    workers.values().forEach(DeliveryWorker::close);
  }

  private DeliveryWorker worker(String id) {
    return Optional.ofNullable(workers.get(id)).orElseThrow(() -> Refusal.notFound("webhook", id));
  }

  private void replace(String id, @Nullable Webhook webhook) {
    Optional.ofNullable(workers.remove(id)).ifPresent(DeliveryWorker::close);
    if (webhook != null) {
      workers.put(
          id, new DeliveryWorker(webhook, log, destinationOf(webhook), new KafkaProgressStore(id)));
    }
  }

  private Destination destinationOf(Webhook webhook) {
    return new HttpDestination(webhook, allowed);
  }

  private static <T> List<T> sorted(Set<T> values) {
    return values.stream().sorted().toList();
  }

  private final class KafkaProgressStore implements DeliveryWorker.ProgressStore {
    private final String id;

    KafkaProgressStore(String id) {
      this.id = id;
    }

    @Override
    public void awaitLoaded() throws InterruptedException {
      follower.awaitCaughtUp();
    }

    @Override
    public Delivery load(String bed) {
      return deliveries.getOrDefault(id + "/" + bed, Delivery.newBuilder().build());
    }

    /** Progress that is not stored costs only a repeated delivery after a restart. */
    @Override
    public void save(String bed, Delivery state, BedQueue.Outcome outcome)
        throws InterruptedException {
      requireNonNull(attempts.get(outcome)).increment();
      try {
        follower.write(Topic.DELIVERIES, id + "/" + bed, state);
      } catch (RuntimeException e) {
        LOG.debug("a delivery was not recorded", e);
      }
    }
  }
}
