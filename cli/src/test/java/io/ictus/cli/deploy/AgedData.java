package io.ictus.cli.deploy;

import static java.util.stream.Collectors.toMap;

import io.ictus.cli.kafka.Pipeline;
import io.ictus.schemas.Topic;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.internal.ControlRecordType;
import org.apache.kafka.common.record.internal.EndTransactionMarker;
import org.apache.kafka.common.record.internal.MemoryRecords;

/** The steps that give an embedded broker's data the marks of a long run. */
final class AgedData {
  static final String FRAMING = "ictus-framing";
  static final String ALERTING = "ictus-alerting";

  /** Each changelog, with the milliseconds between its topology's commits. */
  private static final Map<String, Integer> CHANGELOGS =
      Map.of(
          PastYear.FRAMING_SESSIONS, 60,
          PastYear.FRAMING_EPOCHS, 60,
          PastYear.ALERTING_SESSIONS, 500);

  /** No real producer gets this id. */
  private static final long PRODUCER = 1L << 40;

  private AgedData() {}

  /** Writes the past year, and marks its scores as processed. */
  static void writePast(Pipeline pipeline, int beds) throws Exception {
    try (Admin admin = pipeline.cluster().admin()) {
      List<NewTopic> changelogs =
          CHANGELOGS.keySet().stream()
              .map(
                  name ->
                      new NewTopic(name, PastYear.PARTITIONS, (short) 1)
                          .configs(
                              pipeline
                                  .plan()
                                  .changelogSettings(
                                      name.startsWith(FRAMING) ? FRAMING : ALERTING)))
              .toList();
      admin.createTopics(changelogs).all().get();
      PastYear.write(pipeline.cluster(), beds);
      admin
          .alterConsumerGroupOffsets(
              ALERTING,
              ends(admin, List.of(Topic.SCORES.name())).entrySet().stream()
                  .collect(toMap(Map.Entry::getKey, end -> new OffsetAndMetadata(end.getValue()))))
          .all()
          .get();
    }
  }

  static Map<TopicPartition, Long> changelogEnds(Pipeline pipeline) throws Exception {
    try (Admin admin = pipeline.cluster().admin()) {
      return ends(admin, List.copyOf(CHANGELOGS.keySet()));
    }
  }

  /**
   * Adds a segment with that span's commit markers to each changelog of a stopped broker. Real
   * transactions would take the whole span to leave as many.
   */
  static void addCommitMarkers(Path logs, Map<TopicPartition, Long> ends, Duration span)
      throws IOException {
    EndTransactionMarker commit = new EndTransactionMarker(ControlRecordType.COMMIT, 0);
    long now = System.currentTimeMillis();
    for (var end : ends.entrySet()) {
      Path file =
          logs.resolve(end.getKey().toString()).resolve("%020d.log".formatted(end.getValue()));
      long count = span.toMillis() / CHANGELOGS.get(end.getKey().topic());
      try (FileChannel segment =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
        for (long i = 0; i < count; i++) {
          ByteBuffer marker =
              MemoryRecords.withEndTransactionMarker(
                      end.getValue() + i, now, 0, PRODUCER, (short) 0, commit)
                  .buffer();
          segment.write(marker);
        }
      }
    }
  }

  private static Map<TopicPartition, Long> ends(Admin admin, List<String> topics) throws Exception {
    Map<TopicPartition, OffsetSpec> latest =
        topics.stream()
            .flatMap(
                topic ->
                    IntStream.range(0, PastYear.PARTITIONS)
                        .mapToObj(partition -> new TopicPartition(topic, partition)))
            .collect(toMap(partition -> partition, partition -> OffsetSpec.latest()));
    return admin.listOffsets(latest).all().get().entrySet().stream()
        .collect(toMap(Map.Entry::getKey, end -> end.getValue().offset()));
  }
}
