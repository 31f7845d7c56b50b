package io.ictus.cli.kafka;

import io.ictus.schemas.Cluster;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running Kafka Streams topology. */
final class StreamsStage implements Stage {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsStage.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);

  private final String name;
  private final RetryRule retries = new RetryRule();
  private final StreamsProgress progress = new StreamsProgress();
  private final BrokerProbe probe;
  private final KafkaStreams streams;
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  StreamsStage(Cluster cluster, Topology topology, Properties settings) {
    probe = new BrokerProbe(cluster);
    name = settings.getProperty(StreamsConfig.APPLICATION_ID_CONFIG);
    streams = new KafkaStreams(topology, settings);
    streams.setUncaughtExceptionHandler(
        error -> {
          if (retries.allows(error, System.nanoTime() / 1_000_000)) {
            LOG.warn("{} starts again from its last commit: {}", name, Pipeline.rootMessage(error));
            return StreamThreadExceptionResponse.REPLACE_THREAD;
          }
          failure.compareAndSet(null, error);
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    streams.start();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean isReady() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  @Override
  public boolean isStuck() {
    return progress.isStuck(streams.metrics(), probe::answers, System.nanoTime() / 1_000_000);
  }

  @Override
  public Optional<Throwable> failure() {
    return Optional.ofNullable(failure.get());
  }

  /** Leaves the group, or the next start would wait for this member to time out. */
  @Override
  public void close() {
    probe.close();
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(CLOSE_TIMEOUT));
  }
}
