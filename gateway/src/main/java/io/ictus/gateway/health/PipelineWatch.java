package io.ictus.gateway.health;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.Cluster;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks Kafka about every stage twice a second, on a thread of its own. Any thread may ask it. */
@API(status = INTERNAL)
public final class PipelineWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PipelineWatch.class);
  private static final long INTERVAL_MILLIS = 500;

  private record Snapshot(long millis, Map<WatchedStage, StallRule.Verdict> verdicts) {}

  private final Admin admin;
  private final Map<WatchedStage, StallRule> rules = new LinkedHashMap<>();
  private final Thread thread = new Thread(this::run, "ictus-watch");
  private volatile @Nullable Snapshot latest;

  public PipelineWatch(Cluster cluster, List<WatchedStage> stages, MeterRegistry meters) {
    admin = cluster.admin();
    for (WatchedStage stage : stages) {
      rules.put(stage, new StallRule());
      Gauge.builder("ictus.lag.records", () -> verdict(stage).lag())
          .description("Records that wait for a stage")
          .tag("stage", stage.name())
          .register(meters);
      Gauge.builder(
              "ictus.stage.up",
              () -> verdict(stage).condition() == StallRule.Condition.RUNNING ? 1 : 0)
          .description("1 while a stage runs and keeps moving")
          .tag("stage", stage.name())
          .register(meters);
    }
    thread.start();
  }

  /** A sentence for each thing that is wrong. */
  public List<String> problems() {
    return rules.keySet().stream().flatMap(stage -> problem(stage).stream()).distinct().toList();
  }

  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    for (WatchedStage stage : rules.keySet()) {
      StallRule.Verdict verdict = verdict(stage);
      json.putObject(stage.name())
          .put("state", verdict.condition().name())
          .put("lag", verdict.lag());
    }
    return json;
  }

  @Override
  public void close() {
    thread.interrupt();
    admin.close(Duration.ZERO);
  }

  private Optional<String> problem(WatchedStage stage) {
    return switch (verdict(stage).condition()) {
      case RUNNING -> Optional.empty();
      case BEHIND -> Optional.of("The " + stage.name() + " stage is over 10 s behind.");
      case STALLED -> Optional.of("The " + stage.name() + " stage has stalled.");
      case ABSENT -> Optional.of("The " + stage.name() + " stage is not running.");
      case UNKNOWN -> Optional.of("Kafka does not answer.");
    };
  }

  private StallRule.Verdict verdict(WatchedStage stage) {
    Snapshot look = latest;
    return look == null || millis() - look.millis() > StallRule.PATIENCE_MILLIS
        ? StallRule.Verdict.UNKNOWN
        : look.verdicts().getOrDefault(stage, StallRule.Verdict.UNKNOWN);
  }

  private void run() {
    try {
      while (true) {
        look();
        Thread.sleep(INTERVAL_MILLIS);
      }
    } catch (InterruptedException e) {
      LOG.debug("the watch has stopped");
    }
  }

  /** Checks every stage now, without waiting for the next periodic check. */
  public synchronized void look() throws InterruptedException {
    Map<WatchedStage, StallRule.Verdict> verdicts = new HashMap<>();
    try {
      GroupOffsets offsets = GroupOffsets.read(admin, rules.keySet());
      rules.forEach(
          (stage, rule) ->
              verdicts.put(
                  stage, rule.judge(offsets.hasMembers(stage), offsets.progress(stage), millis())));
      latest = new Snapshot(millis(), verdicts);
    } catch (ExecutionException | KafkaException e) {
      LOG.debug("Kafka did not answer", e);
    }
  }

  private static long millis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
