package io.ictus.cli.kafka;

import java.io.IOException;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.metadata.BrokerRegistration;

/**
 * Ends a crashed broker's session before its successor starts.
 *
 * <p>Otherwise the successor starts on metadata that still call it the leader, begins to finish the
 * transactions that were open, and is fenced meanwhile. Kafka 4.3 and 4.4 then take each leaderless
 * partition for a deleted one and skip its marker ({@code
 * KRaftMetadataCache.getPartitionLeaderEndpoint}), so that read_committed consumers of that
 * partition block permanently.
 */
final class Fencing {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private Fencing() {}

  /** Runs the node's controller alone, until it has fenced every broker. */
  static void fenceFormerBroker(Properties node, String controllerListener) throws IOException {
    Properties settings = new Properties();
    settings.putAll(node);
    settings.put("process.roles", "controller");
    settings.put("listeners", controllerListener);
    settings.put("broker.heartbeat.interval.ms", "50");
    settings.put("broker.session.timeout.ms", "100");
    KafkaRaftServer server =
        new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
    try {
      server.startup();
      ControllerServer controller = controllerOf(server);
      long start = System.nanoTime();
      while (!hasFencedAll(controller.metadataCache().currentImage())) {
        if (System.nanoTime() - start > TIMEOUT.toNanos()) {
          throw new IOException("Kafka's controller did not end the former broker's session");
        }
        LockSupport.parkNanos(10_000_000);
      }
    } finally {
      server.shutdown();
      server.awaitShutdown();
    }
  }

  /** The image is empty until the whole log has been read. */
  private static boolean hasFencedAll(MetadataImage image) {
    return !image.isEmpty()
        && image.cluster().brokers().values().stream().allMatch(BrokerRegistration::fenced);
  }

  /** No request to a controller tells which brokers it has fenced. */
  private static ControllerServer controllerOf(KafkaRaftServer server) {
    try {
      Field field = KafkaRaftServer.class.getDeclaredField("controller");
      field.setAccessible(true);
      return (ControllerServer) ((scala.Option<?>) field.get(server)).get();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this is not the Kafka that Ictus was built for", e);
    }
  }
}
