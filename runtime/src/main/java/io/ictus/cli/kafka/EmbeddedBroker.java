package io.ictus.cli.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Cluster;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apiguardian.api.API;

/** A real, single-node Kafka broker in this process. It listens on loopback only. */
@API(status = INTERNAL)
public final class EmbeddedBroker implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";

  private static final int NODE = 1;
  private static final String CONTROLLER = "CONTROLLER";

  /** The free space needed for a few seconds of a large ward's records and a clean stop. */
  private static final long RESERVE_BYTES = 32_000_000;

  private final Path folder;
  private final KafkaRaftServer server;
  private final Cluster cluster;

  /** Starts on the data in a folder, which may be new. Port 0 means any free one. */
  public EmbeddedBroker(Path folder, int port) throws IOException {
    String address;
    String controller;
    try (ServerSocket clients = reserve(port);
        ServerSocket quorum = reserve(0)) {
      address = LOOPBACK + ":" + clients.getLocalPort();
      controller = LOOPBACK + ":" + quorum.getLocalPort();
    }
    String logs = folder.toAbsolutePath().toString();
    if (logs.contains(",")) {
      throw new InvalidInputException(
          "Kafka cannot keep its data under a path with a comma: " + logs);
    }
    this.folder = Files.createDirectories(folder);
    requireDiskSpace();
    explainHalts(folder);
    Properties settings = settings(logs, address, controller);
    if (Files.exists(folder.resolve("meta.properties"))) {
      Fencing.fenceFormerBroker(settings, CONTROLLER + "://" + controller);
    } else {
      format(logs);
    }
    server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
    try {
      server.startup();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    cluster = new Cluster(address);
  }

  public Cluster cluster() {
    return cluster;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  /** Throws before the disk is full, while the broker can still stop with its files in order. */
  void requireDiskSpace() {
    long free = folder.toFile().getUsableSpace();
    if (free < RESERVE_BYTES) {
      throw new IllegalStateException(
          "the disk of %s is full: %s MB are free, and Kafka needs %s. What is stored is safe; make room and start again"
              .formatted(folder, free / 1_000_000, RESERVE_BYTES / 1_000_000));
    }
  }

  /** A broker that cannot write halts the whole process, and says why only in its silenced log. */
  private static void explainHalts(Path folder) {
    Exit.setHaltProcedure(
        (status, message) -> {
          System.err.printf(
              "ictus: the embedded broker has failed, most likely since the disk of %s is full or faulty (%s MB are free)%n",
              folder, folder.toFile().getUsableSpace() / 1_000_000);
          Runtime.getRuntime().halt(1);
        });
  }

  private static ServerSocket reserve(int port) throws IOException {
    try {
      return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    } catch (BindException e) {
      throw new IOException(
          "cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "); choose another with --kafka-port",
          e);
    }
  }

  private static void format(String logs) throws IOException {
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .setControllerListenerName(CONTROLLER)
          .addDirectory(logs)
          .setMetadataLogDirectory(logs)
          .run();
    } catch (Exception e) {
      throw new IOException("cannot prepare " + logs + " for Kafka: " + e.getMessage(), e);
    }
  }

  private static Properties settings(String logs, String address, String controller) {
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", Integer.toString(NODE));
    settings.put("log.dirs", logs);
    settings.put("listeners", "PLAINTEXT://" + address + "," + CONTROLLER + "://" + controller);
    settings.put("controller.listener.names", CONTROLLER);
    settings.put("controller.quorum.voters", NODE + "@" + controller);
    settings.put("auto.create.topics.enable", "false");
    // Kafka's defaults suit a cluster. These suit one small node that must start quickly.
    settings.put("offsets.topic.num.partitions", "1");
    settings.put("offsets.topic.replication.factor", "1");
    settings.put("transaction.state.log.num.partitions", "1");
    settings.put("transaction.state.log.replication.factor", "1");
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(2 << 20));
    settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    settings.put("socket.send.buffer.bytes", "-1");
    settings.put("socket.receive.buffer.bytes", "-1");
    // No other broker can take over, so this one's session must not time out. See Fencing.
    settings.put("broker.session.timeout.ms", "86400000");
    settings.put("broker.heartbeat.interval.ms", "500");
    settings.put("num.io.threads", "2");
    settings.put("num.network.threads", "2");
    // After a kill, every open segment is checked whole.
    settings.put("log.segment.bytes", Integer.toString(128 << 20));
    // Each commit adds to Kafka's own logs of offsets and transactions, which a start reads whole.
    // These two defaults have them compacted soon, and their spent commit markers dropped.
    settings.put("log.roll.ms", "600000");
    settings.put("log.cleaner.delete.retention.ms", "600000");
    // The metadata log grows twice a second, even when nothing changes.
    settings.put("metadata.log.segment.bytes", Integer.toString(8 << 20));
    settings.put("metadata.max.retention.bytes", Integer.toString(16 << 20));
    return settings;
  }
}
