package io.ictus.cli.kafka;

import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/**
 * Tells from a topology's counters whether its thread is stuck. A thread that waits for Kafka gets
 * nowhere either, but then its producer keeps asking, or Kafka answers no one. The caller gives the
 * time.
 */
final class StreamsProgress {
  private static final long PAUSE_MILLIS = 2000;

  /** Longer than Kafka's clients wait for a broker. */
  private static final long LONGEST_WAIT_MILLIS = 300_000;

  private static final Set<String> WORK = Set.of("poll-total", "process-total", "commit-total");

  private final Counter work = new Counter();
  private final Counter requests = new Counter();

  /** Kafka is asked only while the thread gets nowhere. */
  boolean isStuck(
      Map<MetricName, ? extends Metric> metrics, BooleanSupplier kafkaAnswers, long nowMillis) {
    return isStuck(
        sum(metrics, "stream-thread-metrics", WORK),
        isSending(metrics, nowMillis),
        kafkaAnswers,
        nowMillis);
  }

  boolean isStuck(double workDone, boolean sending, BooleanSupplier kafkaAnswers, long nowMillis) {
    long still = work.unchangedMillis(workDone, nowMillis);
    return still >= LONGEST_WAIT_MILLIS
        || (still >= PAUSE_MILLIS && !sending && kafkaAnswers.getAsBoolean());
  }

  private boolean isSending(Map<MetricName, ? extends Metric> metrics, long nowMillis) {
    double sent = sum(metrics, "producer-metrics", Set.of("request-total"));
    return requests.unchangedMillis(sent, nowMillis) < PAUSE_MILLIS
        || sum(metrics, "producer-metrics", Set.of("requests-in-flight")) > 0;
  }

  private static double sum(
      Map<MetricName, ? extends Metric> metrics, String group, Set<String> names) {
    return metrics.values().stream()
        .filter(one -> one.metricName().group().equals(group))
        .filter(one -> names.contains(one.metricName().name()))
        .mapToDouble(one -> ((Number) one.metricValue()).doubleValue())
        .sum();
  }

  private static final class Counter {
    private double value = -1;
    private long changedMillis;

    long unchangedMillis(double now, long nowMillis) {
      if (now != value) {
        value = now;
        changedMillis = nowMillis;
      }
      return nowMillis - changedMillis;
    }
  }
}
