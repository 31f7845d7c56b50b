package io.ictus.simulation;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.simulation.Logs.Entry;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.internals.StreamTask;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.apache.kafka.streams.test.TestRecord;

/**
 * A real topology in Kafka's test driver. The output, the changelogs and the input position of one
 * tick are committed together at the next, so a kill loses all of them.
 */
abstract class TopologyStage extends Stage {
  /** Kafka's default limit, beyond which a topology fails. */
  private static final int MAX_RECORD_BYTES = 1 << 20;

  private record Output(String topic, Entry entry) {}

  final Logs logs;
  final Time time;
  private final Topic<?> input;
  private final Path folder;
  private final Map<String, Map<String, byte[]>> changelogs = new HashMap<>();
  private final List<Output> uncommitted = new ArrayList<>();
  private int committedOffset;
  private int offset;
  private long driverMillis;

  @SuppressWarnings("NullAway.Init") // A stage is started before it works.
  private TopologyTestDriver driver;

  TopologyStage(String name, Topic<?> input, Logs logs, Time time, Path folder) {
    super(name);
    this.input = input;
    this.logs = logs;
    this.time = time;
    this.folder = folder;
  }

  /** Builds the topology anew, at each start. */
  abstract Topology topology();

  @Override
  void startThread() {
    driverMillis = time.serviceWall();
    offset = committedOffset;
    // The driver connects to nothing.
    var settings = new Cluster("127.0.0.1:1").streams(name, folder);
    driver = new TopologyTestDriver(topology(), settings, Instant.ofEpochMilli(driverMillis));
    if (!changelogs.isEmpty()) {
      driver.getAllStateStores().values().forEach(this::restore);
      initialiseProcessorsAgain();
    }
  }

  @Override
  void work() {
    commit();

    if (time.serviceWall() > driverMillis) {
      driver.advanceWallClockTime(Duration.ofMillis(time.serviceWall() - driverMillis));
      driverMillis = time.serviceWall();
    }
    var pipe =
        driver.createInputTopic(input.name(), new StringSerializer(), new ByteArraySerializer());
    for (List<Entry> log = logs.of(input); offset < log.size(); offset++) {
      Entry entry = log.get(offset);
      Instant timestamp = Instant.ofEpochMilli(entry.timestamp());
      pipe.pipeInput(new TestRecord<>(entry.key(), entry.value(), entry.headers(), timestamp));
    }
    new TreeSet<>(driver.producedTopicNames()).forEach(this::collect);
  }

  @Override
  void dropThread() {
    uncommitted.clear();
    driver.close();
  }

  private void collect(String topic) {
    var output =
        driver.createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer());
    for (TestRecord<String, byte[]> record : output.readRecordsToList()) {
      int bytes =
          (record.key() == null ? 0 : record.key().getBytes(StandardCharsets.UTF_8).length)
              + (record.value() == null ? 0 : record.value().length);
      if (bytes > MAX_RECORD_BYTES) {
        throw new IllegalStateException("Kafka refuses a record of " + bytes + " B for " + topic);
      }
      Entry entry = new Entry(record.key(), record.value(), record.timestamp(), record.headers());
      uncommitted.add(new Output(topic, entry));
    }
  }

  private void commit() {
    for (Output output : uncommitted) {
      if (output.topic().endsWith("-changelog")) {
        changelogs
            .computeIfAbsent(output.topic(), unused -> new HashMap<>())
            .compute(output.entry().key(), (key, before) -> output.entry().value());
      } else {
        logs.of(output.topic()).add(output.entry());
      }
    }
    uncommitted.clear();
    committedOffset = offset;
  }

  private void restore(StateStore store) {
    StateStore inner = store;
    while (inner instanceof WrappedStateStore<?, ?, ?> wrapper) {
      inner = wrapper.wrapped();
    }
    InMemoryKeyValueStore bytes = (InMemoryKeyValueStore) inner;
    changelogs
        .getOrDefault(name + "-" + store.name() + "-changelog", Map.of())
        .forEach(
            (key, value) -> bytes.put(Bytes.wrap(key.getBytes(StandardCharsets.UTF_8)), value));
  }

  /**
   * Kafka Streams restores the stores before it initialises the processors, but the driver has no
   * way to start with filled stores. So its task is revived, as after a rebalance.
   */
  private void initialiseProcessorsAgain() {
    try {
      Field field = TopologyTestDriver.class.getDeclaredField("task");
      field.setAccessible(true);
      StreamTask task = (StreamTask) field.get(driver);
      task.suspend();
      task.resume();
      task.completeRestoration(partitions -> {});
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Kafka's test driver keeps its task elsewhere", e);
    }
  }
}
