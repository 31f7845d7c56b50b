package io.ictus.model.server;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.schemas.Codec;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.state.AlertingState;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.Stores;
import org.apiguardian.api.API;

/** The Kafka Streams topology that applies the alert policy to {@code eeg.scores}. */
@API(status = INTERNAL)
public final class AlertTopology {
  /** The Kafka Streams application id, which also starts the name of its changelog topic. */
  public static final String APPLICATION = "ictus-alerting";

  static final String STORE = "sessions";

  static final Codec<AlertingState> STATES = Codec.of(AlertingState.class);

  private AlertTopology() {}

  /** Builds a topology that knows a session only from its first score on. */
  public static Topology build(Function<Score, AlertPolicy> policies) {
    return wire(() -> new AlertProcessor(policies, new Arrivals(1, () -> 0), wall -> wall));
  }

  /**
   * Builds the topology, given a function that chooses the policy for each score, and what the
   * sources have published.
   */
  public static Topology build(Function<Score, AlertPolicy> policies, Arrivals arrivals) {
    return wire(() -> new AlertProcessor(policies, arrivals, wall -> arrivals.nowMillis()));
  }

  /** Each sink is named after its topic. */
  private static Topology wire(ProcessorSupplier<String, byte[], String, byte[]> processors) {
    Topology topology =
        new Topology()
            .addSource(
                (AutoOffsetReset) null,
                "scores",
                (record, partitionTime) -> Stamps.usable(record.timestamp()),
                new StringDeserializer(),
                new ByteArrayDeserializer(),
                Topic.SCORES.name())
            .addProcessor("policy", processors, "scores")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore(STORE), Serdes.String(), STATES)
                    .withCachingEnabled(),
                "policy");
    for (Topic<?> topic : List.of(Topic.ALERTS, Topic.SESSIONS, Topic.DEAD_LETTERS)) {
      topology.addSink(
          topic.name(), topic.name(), new StringSerializer(), new ByteArraySerializer(), "policy");
    }
    return topology;
  }
}
