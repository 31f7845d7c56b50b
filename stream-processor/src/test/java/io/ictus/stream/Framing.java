package io.ictus.stream;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.DeadLetter;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The framing topology in a test driver, and simulated live beds to feed it. */
final class Framing implements AutoCloseable {
  static final List<FrameSpec> SPECS = List.of(new MasSpec(3));
  static final Duration SIGNAL_MEMORY = Duration.ofMinutes(5);
  static final int RATE_HZ = 256;

  private final TopologyTestDriver driver;

  Framing(Path folder) {
    this(folder, FramingTopology.build(SPECS));
  }

  Framing(Path folder, Topology topology) {
    Properties settings = new Cluster("127.0.0.1:1").streams(FramingTopology.APPLICATION, folder);
    settings.put(FramingTopology.SIGNAL_MEMORY_CONFIG, SIGNAL_MEMORY.toMillis());
    driver = new TopologyTestDriver(topology, settings);
  }

  /** Whole seconds of a session whose bed has the same name. */
  static Chunk chunk(String id, int fromSecond, int toSecond, boolean last) {
    long first = (long) fromSecond * RATE_HZ;
    float[][] microvolts = new float[2][(toSecond - fromSecond) * RATE_HZ];
    for (int i = 0; i < microvolts[0].length; i++) {
      microvolts[0][i] = (float) (40 * Math.sin((first + i) * 0.21));
    }
    return new Chunk(
        new SessionRef(id, id, Origin.SIMULATED, 0L, null, true, 1.0),
        List.of("C3", "P3"),
        (double) RATE_HZ,
        first,
        Microvolts.pack(microvolts),
        last);
  }

  void send(String id, int fromSecond, int toSecond) {
    send(chunk(id, fromSecond, toSecond, false));
  }

  void send(Chunk chunk) {
    send(chunk.getSession().getBed(), Topic.CHUNKS.codec().encode(chunk));
  }

  void send(@Nullable String key, byte @Nullable [] value) {
    driver
        .createInputTopic(Topic.CHUNKS.name(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(key, value);
  }

  void pass(Duration time) {
    driver.advanceWallClockTime(time);
  }

  <V> KeyValueStore<String, V> store(String name) {
    return driver.getKeyValueStore(name);
  }

  /** Copies stores to another instance, as a restart does through the changelogs. */
  void copyTo(Framing next, String... stores) {
    for (String name : stores) {
      try (var entries = store(name).all()) {
        entries.forEachRemaining(entry -> next.store(name).put(entry.key, entry.value));
      }
    }
  }

  /** The records that a topic has got since the last call. */
  List<KeyValue<byte[], byte[]>> take(String topic) {
    return driver
        .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
        .readKeyValuesToList();
  }

  List<Frame> frames() {
    return take(Topic.FRAMES.name()).stream()
        .map(record -> Topic.FRAMES.codec().decode(record.value))
        .toList();
  }

  List<String> reasons() {
    return take(Topic.DEAD_LETTERS.name()).stream()
        .map(record -> Topic.DEAD_LETTERS.codec().decode(record.value))
        .map(DeadLetter::getReason)
        .toList();
  }

  @Override
  public void close() {
    driver.close();
  }
}
