package io.ictus.cli.kafka;

import io.ictus.schemas.Cluster;
import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Asks whether Kafka answers, with a client of its own that no hung thread can be holding. */
final class BrokerProbe implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 2000;

  private final Cluster cluster;
  private @Nullable Admin admin;
  private volatile boolean answered;

  BrokerProbe(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Asks again without waiting, and returns whether the last finished request was answered. */
  synchronized boolean answers() {
    try {
      admin = admin == null ? cluster.admin() : admin;
      var unused =
          admin
              .describeCluster(new DescribeClusterOptions().timeoutMs(TIMEOUT_MILLIS))
              .clusterId()
              .whenComplete((id, error) -> answered = error == null);
    } catch (KafkaException e) {
      answered = false;
    }
    return answered;
  }

  @Override
  public synchronized void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
      admin = null;
    }
  }
}
