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
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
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
      for (Map.Entry<WatchedStage, StallRule> stage : rules.entrySet()) {
        verdicts.put(
            stage.getKey(),
            stage.getValue().judge(hasMembers(stage.getKey()), progress(stage.getKey()), millis()));
      }
      latest = new Snapshot(millis(), verdicts);
    } catch (ExecutionException | KafkaException e) {
      LOG.debug("Kafka did not answer", e);
    }
  }

  private boolean hasMembers(WatchedStage stage) throws ExecutionException, InterruptedException {
    try {
      return admin.describeConsumerGroups(List.of(stage.group())).all().get().values().stream()
          .anyMatch(group -> !group.members().isEmpty());
    } catch (ExecutionException e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return false;
      }
      throw e;
    }
  }

  private Map<Integer, StallRule.Progress> progress(WatchedStage stage)
      throws ExecutionException, InterruptedException {
    List<TopicPartition> partitions =
        admin.describeTopics(List.of(stage.input().name())).allTopicNames().get().values().stream()
            .flatMap(
                topic ->
                    topic.partitions().stream()
                        .map(info -> new TopicPartition(topic.name(), info.partition())))
            .toList();
    ListOffsetsResult starts = offsets(partitions, OffsetSpec.earliest());
    ListOffsetsResult ends = offsets(partitions, OffsetSpec.latest());
    Map<TopicPartition, OffsetAndMetadata> committed =
        admin.listConsumerGroupOffsets(stage.group()).partitionsToOffsetAndMetadata().get();
    Map<Integer, StallRule.Progress> progress = new HashMap<>();
    for (TopicPartition partition : partitions) {
      long done =
          Optional.ofNullable(committed.get(partition)).map(OffsetAndMetadata::offset).orElse(0L);
      progress.put(
          partition.partition(),
          new StallRule.Progress(
              Math.max(done, starts.partitionResult(partition).get().offset()),
              ends.partitionResult(partition).get().offset()));
    }
    return progress;
  }

  private ListOffsetsResult offsets(List<TopicPartition> partitions, OffsetSpec which) {
    return admin.listOffsets(
        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which)),
        new ListOffsetsOptions(IsolationLevel.READ_COMMITTED));
  }

  private static long millis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
