package io.ictus.gateway.trend;

import io.ictus.gateway.trend.HourFile.Place;
import io.ictus.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies {@code eeg.trends} into the files, from their checkpoint on. One thread uses it. After any
 * failure a new one must take over.
 */
final class TopicCopy {
  private static final Logger LOG = LoggerFactory.getLogger(TopicCopy.class);
  static final Duration POLL = Duration.ofSeconds(5);
  private static final Duration BACKLOG_POLL = Duration.ofMillis(200);
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  /** A backlog is written in pieces this large, so that a file is opened once for many steps. */
  private static final int MAX_UNWRITTEN_BYTES = 4 << 20;

  /**
   * The rest of the disk is left to the spools and to an embedded broker, which detection needs.
   */
  private static final long RESERVE_BYTES = 500_000_000;

  private final Consumer<String, byte[]> consumer;
  private final String topicId;
  private final List<TopicPartition> partitions;
  private final Path folder;
  private final Path checkpoint;
  private final TrendFiles files;
  private final Map<TopicPartition, Long> ends;
  private final long[] next;
  private boolean unreadableLogged;

  TopicCopy(
      Consumer<String, byte[]> consumer, String topicId, int count, Path folder, TrendFiles files)
      throws IOException {
    this.consumer = consumer;
    this.topicId = topicId;
    this.folder = Files.createDirectories(folder);
    this.files = files;
    checkpoint = folder.resolve("checkpoint");
    partitions =
        IntStream.range(0, count)
            .mapToObj(p -> new TopicPartition(Topic.TRENDS.name(), p))
            .toList();
    consumer.assign(partitions);
    ends = consumer.endOffsets(partitions, TIMEOUT);
    files.reset();
    next = new long[count];
    Optional<Checkpoint> saved = Checkpoint.read(checkpoint).filter(this::fits);
    if (saved.isEmpty()) {
      Files.deleteIfExists(checkpoint);
      files.deleteIf(place -> true);
    }
    List<Long> offsets = saved.map(Checkpoint::offsets).orElse(List.of());
    Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, TIMEOUT);
    for (TopicPartition partition : partitions) {
      int p = partition.partition();
      next[p] =
          Math.max(starts.getOrDefault(partition, 0L), p < offsets.size() ? offsets.get(p) : 0);
      consumer.seek(partition, next[p]);
    }
    // This also makes a folder that is deleted from now on show as one without a checkpoint.
    new Checkpoint(topicId, offsets).write(checkpoint);
    deleteBefore(starts);
  }

  /** A checkpoint beyond the topic's end is from before Kafka was restored from a backup. */
  private boolean fits(Checkpoint saved) {
    return saved.topicId().equals(topicId)
        && saved.offsets().size() <= partitions.size()
        && IntStream.range(0, saved.offsets().size())
            .allMatch(p -> saved.offsets().get(p) <= ends.getOrDefault(partitions.get(p), 0L));
  }

  /** Waits some seconds for records, and writes them. */
  void advance() throws IOException {
    long bytes = isCaughtUp() ? take(consumer.poll(POLL)) : takeBacklog();
    if (!Files.exists(checkpoint)) {
      throw new IOException(folder + " has been emptied");
    }
    long free = bytes == 0 ? RESERVE_BYTES : folder.toFile().getUsableSpace();
    if (free < RESERVE_BYTES) {
      throw new IOException(
          "only %s MB are free in %s, and trends need %s"
              .formatted(free / 1_000_000, folder, RESERVE_BYTES / 1_000_000));
    }
    files.write();
  }

  /** Whether it has had all that the topic held at the start. */
  boolean isCaughtUp() {
    return partitions.stream().allMatch(p -> next[p.partition()] >= ends.getOrDefault(p, 0L));
  }

  /** Call it only after {@link #advance} has returned normally. */
  void save() throws IOException {
    files.sync();
    if (Files.exists(checkpoint)) {
      new Checkpoint(topicId, Arrays.stream(next).boxed().toList()).write(checkpoint);
    }
  }

  /** Deletes what Kafka has deleted, for whatever reason it did so. */
  private void deleteBefore(Map<TopicPartition, Long> starts) throws IOException {
    files.deleteIf(
        place ->
            place.offset()
                < starts.getOrDefault(
                    new TopicPartition(Topic.TRENDS.name(), place.partition()), Long.MAX_VALUE));
  }

  private long takeBacklog() {
    long bytes = 0;
    long more = 1;
    while (more > 0 && bytes < MAX_UNWRITTEN_BYTES && !isCaughtUp()) {
      more = take(consumer.poll(BACKLOG_POLL));
      bytes += more;
    }
    return bytes;
  }

  private long take(ConsumerRecords<String, byte[]> records) {
    long bytes = 0;
    for (ConsumerRecord<String, byte[]> record : records) {
      bytes += 1 + Math.max(0, record.serializedValueSize());
      try {
        files.add(
            Topic.TRENDS.codec().decode(record.value()),
            new Place(record.partition(), record.offset()));
      } catch (SerializationException e) {
        if (!unreadableLogged) {
          LOG.warn(
              "skipped offset {} of {}, and maybe more: it is unreadable",
              record.offset(),
              record.topic());
        }
        unreadableLogged = true;
      }
    }
    records.nextOffsets().forEach((p, offset) -> next[p.partition()] = offset.offset());
    return bytes;
  }
}
