package io.ictus.cli.bench;

import io.ictus.model.server.AlertTopology;
import io.ictus.model.server.ModelServer;
import io.ictus.stream.FramingTopology;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Node;

/**
 * The CPU time and Kafka storage that the process has used so far.
 *
 * @param cpuNanos by part of the pipeline
 * @param kafkaBytes by topic
 */
record ResourceUsage(long atNanos, Map<String, Long> cpuNanos, Map<String, Long> kafkaBytes) {
  static final String LOAD = "load";

  private static final String JVM = "compiler and collector";

  /**
   * Maps a substring of a thread's name to a part of the pipeline. The first match counts, and a
   * thread with no match is counted as the broker's.
   */
  private static final List<Map.Entry<String, String>> PARTS =
      List.of(
          Map.entry(FramingTopology.APPLICATION, "framing"),
          Map.entry(ModelServer.GROUP, "scoring"),
          Map.entry(AlertTopology.APPLICATION, "alerting"),
          Map.entry(Bench.THREAD, LOAD),
          Map.entry("main", LOAD),
          Map.entry("kafka-producer", "plain producers"),
          Map.entry("ictus-", "gateway"),
          Map.entry("Jetty", "gateway"),
          Map.entry("kafka-admin", "gateway"));

  static ResourceUsage now(Admin admin) throws ExecutionException, InterruptedException {
    long at = System.nanoTime();
    Map<String, Long> cpu = new TreeMap<>();
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    for (ThreadInfo thread : threads.dumpAllThreads(false, false, 0)) {
      String part =
          PARTS.stream()
              .filter(one -> thread.getThreadName().contains(one.getKey()))
              .map(Map.Entry::getValue)
              .findFirst()
              .orElse("broker");
      cpu.merge(part, Math.max(0, threads.getThreadCpuTime(thread.getThreadId())), Long::sum);
    }
    long process =
        ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
    cpu.put(JVM, process - cpu.values().stream().mapToLong(Long::longValue).sum());

    Map<String, Long> bytes = new TreeMap<>();
    List<Integer> brokers = admin.describeCluster().nodes().get().stream().map(Node::id).toList();
    admin.describeLogDirs(brokers).allDescriptions().get().values().stream()
        .flatMap(folders -> folders.values().stream())
        .forEach(
            folder ->
                folder
                    .replicaInfos()
                    .forEach(
                        (partition, log) ->
                            bytes.merge(group(partition.topic()), log.size(), Long::sum)));
    return new ResourceUsage(at, cpu, bytes);
  }

  /**
   * Returns what was used since an earlier reading. The result's {@code atNanos} is the time
   * between the two.
   */
  ResourceUsage since(ResourceUsage earlier) {
    return new ResourceUsage(
        atNanos - earlier.atNanos,
        subtract(cpuNanos, earlier.cpuNanos),
        subtract(kafkaBytes, earlier.kafkaBytes));
  }

  /** Returns the process's resident memory on Linux, and empty on other systems. */
  static Optional<Long> residentMegabytes() throws IOException {
    Path status = Path.of("/proc/self/status");
    return !Files.isReadable(status)
        ? Optional.empty()
        : Files.readAllLines(status).stream()
            .filter(line -> line.startsWith("VmRSS:"))
            .map(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1_000_000)
            .findAny();
  }

  private static String group(String topic) {
    return topic.startsWith("eeg.")
        ? topic
        : topic.endsWith("-changelog") ? "state" : "offsets and transactions";
  }

  private static Map<String, Long> subtract(Map<String, Long> later, Map<String, Long> earlier) {
    Map<String, Long> difference = new TreeMap<>(later);
    difference.replaceAll((key, value) -> value - earlier.getOrDefault(key, 0L));
    return difference;
  }
}
