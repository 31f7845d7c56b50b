package io.ictus.model.server;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.alert.Occupant;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Score;
import java.util.List;
import java.util.Optional;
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

  private AlertTopology() {}

  /** Builds a topology that knows a session only from its first score on. */
  public static Topology build(Function<Score, AlertPolicy> policies) {
    return wire(
        () ->
            new AlertProcessor(
                policies, new Arrivals(1, () -> 0), score -> Optional.empty(), wall -> wall));
  }

  /**
   * Builds the topology, given a function that chooses the policy for each score, and what the
   * sources have published.
   */
  public static Topology build(Function<Score, AlertPolicy> policies, Arrivals arrivals) {
    return build(policies, arrivals, score -> Optional.empty());
  }

  /** Builds the topology, given also a function that says whose EEG each score is of. */
  public static Topology build(
      Function<Score, AlertPolicy> policies,
      Arrivals arrivals,
      Function<Score, Optional<Occupant>> occupants) {
    return wire(
        () -> new AlertProcessor(policies, arrivals, occupants, wall -> arrivals.nowMillis()));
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
                        Stores.inMemoryKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray())
                    .withCachingEnabled(),
                "policy");
    for (Topic<?> topic : List.of(Topic.ALERTS, Topic.SESSIONS, Topic.DEAD_LETTERS)) {
      topology.addSink(
          topic.name(), topic.name(), new StringSerializer(), new ByteArraySerializer(), "policy");
    }
    return topology;
  }
}
