package io.ictus.stream;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Codec;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.FramingState;
import io.ictus.schemas.state.TrendStep;
import io.ictus.signal.frame.FrameSpec;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;
import org.apiguardian.api.API;

/** Wires the framing processor to its topics and stores. */
@API(status = INTERNAL)
public final class FramingTopology {
  /** The Kafka Streams application id, which also starts the names of its changelog topics. */
  public static final String APPLICATION = "ictus-framing";

  /**
   * The setting for how many milliseconds a silent session's signal is kept in the stores. Without
   * it, that follows from the default retention of EEG.
   */
  public static final String SIGNAL_MEMORY_CONFIG = "ictus.signal.memory.ms";

  static final String SESSIONS = "sessions";
  static final String EPOCHS = "epochs";
  static final String FRAMES = "frames";
  static final String DEAD_LETTERS = "dead-letters";

  private FramingTopology() {}

  /** A topology whose frames hold an image for each of the specifications. */
  public static Topology build(List<FrameSpec> specs) {
    return build(specs, (session, step) -> {});
  }

  /**
   * The same topology, which also passes each step of trends to a writer, with its session. The
   * writer is no node of the topology, and must not block. It may be given a step more than once.
   */
  public static Topology build(List<FrameSpec> specs, BiConsumer<SessionRef, TrendStep> trends) {
    return build(
        specs,
        new MemoryLimit(Runtime.getRuntime().maxMemory() / 2),
        new WorkLimit(System::nanoTime),
        trends);
  }

  static Topology build(
      List<FrameSpec> specs,
      MemoryLimit memory,
      WorkLimit work,
      BiConsumer<SessionRef, TrendStep> trends) {
    Codec<FramingState> state = Codec.of(FramingState.class);
    CommitRule commits = new CommitRule();
    return new Topology()
        .addSource(
            (AutoOffsetReset) null,
            "chunks",
            (record, partitionTime) -> Stamps.usable(record.timestamp()),
            new StringDeserializer(),
            new ByteArrayDeserializer(),
            Topic.CHUNKS.name())
        .addProcessor(
            "framing",
            () -> new FramingProcessor(specs, commits, memory, work, new TrendOutput(trends)),
            "chunks")
        .addStateStore(
            Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(SESSIONS), Serdes.String(), state)
                .withCachingEnabled(),
            "framing")
        .addStateStore(
            Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(EPOCHS), Serdes.String(), Serdes.ByteArray()),
            "framing")
        .addSink(
            FRAMES,
            Topic.FRAMES.name(),
            new StringSerializer(),
            new ByteArraySerializer(),
            "framing")
        .addSink(
            DEAD_LETTERS,
            Topic.DEAD_LETTERS.name(),
            new StringSerializer(),
            new ByteArraySerializer(),
            "framing");
  }
}
