package io.ictus.cli.kafka;

import static java.util.Objects.requireNonNull;

import io.ictus.model.server.AlertTopology;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.TopicPlan;
import io.ictus.stream.FramingTopology;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;

/** The Kafka Streams settings of the two topologies. */
record TopologySettings(Cluster cluster, TopicPlan plan, DataFolder folder) {
  /** The alert topology commits at once when it has an alert to publish. */
  private static final int ALERTING_COMMIT_MILLIS = 500;

  private static final int ALERTING_POLL_MILLIS = 100;

  /**
   * A new instance copies the state first, and gets its beds at the next such check. Kafka allows
   * no less.
   */
  private static final long HANDOVER_CHECK_MILLIS = 60_000;

  Properties framing() {
    Properties settings = common(FramingTopology.APPLICATION);
    settings.put(FramingTopology.SIGNAL_MEMORY_CONFIG, plan.signalMemory().toMillis());
    return settings;
  }

  Properties alerting() {
    Properties settings = common(AlertTopology.APPLICATION);
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, ALERTING_COMMIT_MILLIS);
    settings.put(StreamsConfig.POLL_MS_CONFIG, ALERTING_POLL_MILLIS);
    return settings;
  }

  /** Gives the changelogs as many replicas as the topics. By default they would have one. */
  private Properties common(String application) {
    Properties settings = cluster.streams(application, folder.streams());
    settings.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, requireNonNull(plan.replicas()));
    plan.changelogSettings(application)
        .forEach((key, value) -> settings.put(StreamsConfig.topicPrefix(key), value));
    settings.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, HANDOVER_CHECK_MILLIS);
    settings.put(StreamsConfig.MAX_WARMUP_REPLICAS_CONFIG, requireNonNull(plan.partitions()));
    return settings;
  }
}
