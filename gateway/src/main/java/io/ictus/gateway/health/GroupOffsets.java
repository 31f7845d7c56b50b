package io.ictus.gateway.health;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** One reading of the stages' consumer groups and input topics. Each request covers all stages. */
record GroupOffsets(
    Set<String> groupsWithMembers,
    Map<TopicPartition, ListOffsetsResultInfo> starts,
    Map<TopicPartition, ListOffsetsResultInfo> ends,
    Map<String, Map<TopicPartition, OffsetAndMetadata>> committed) {

  static GroupOffsets read(Admin admin, Collection<WatchedStage> stages)
      throws ExecutionException, InterruptedException {
    List<String> groups = stages.stream().map(WatchedStage::group).toList();
    List<String> topics = stages.stream().map(stage -> stage.input().name()).toList();
    List<TopicPartition> partitions =
        admin.describeTopics(topics).allTopicNames().get().values().stream()
            .flatMap(
                topic ->
                    topic.partitions().stream()
                        .map(info -> new TopicPartition(topic.name(), info.partition())))
            .toList();
    return new GroupOffsets(
        withMembers(admin, groups),
        offsets(admin, partitions, OffsetSpec.earliest()),
        offsets(admin, partitions, OffsetSpec.latest()),
        admin
            .listConsumerGroupOffsets(
                groups.stream()
                    .collect(toMap(group -> group, group -> new ListConsumerGroupOffsetsSpec())))
            .all()
            .get());
  }

  boolean hasMembers(WatchedStage stage) {
    return groupsWithMembers.contains(stage.group());
  }

  Map<Integer, StallRule.Progress> progress(WatchedStage stage) {
    Map<TopicPartition, OffsetAndMetadata> done = committed.getOrDefault(stage.group(), Map.of());
    Map<Integer, StallRule.Progress> progress = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          if (partition.topic().equals(stage.input().name())) {
            long start = requireNonNull(starts.get(partition)).offset();
            OffsetAndMetadata offset = done.get(partition);
            progress.put(
                partition.partition(),
                new StallRule.Progress(
                    offset == null ? start : Math.max(start, offset.offset()), end.offset()));
          }
        });
    return progress;
  }

  private static Set<String> withMembers(Admin admin, List<String> groups)
      throws ExecutionException, InterruptedException {
    Set<String> found = new HashSet<>();
    for (var group : admin.describeConsumerGroups(groups).describedGroups().entrySet()) {
      try {
        if (!group.getValue().get().members().isEmpty()) {
          found.add(group.getKey());
        }
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof GroupIdNotFoundException)) {
          throw e;
        }
      }
    }
    return found;
  }

  private static Map<TopicPartition, ListOffsetsResultInfo> offsets(
      Admin admin, List<TopicPartition> partitions, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    return admin
        .listOffsets(
            partitions.stream().collect(toMap(partition -> partition, partition -> which)),
            new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
        .all()
        .get();
  }
}
