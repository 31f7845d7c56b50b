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
    double done = 0;
    double sent = 0;
    double inFlight = 0;
    for (Metric metric : metrics.values()) {
      MetricName name = metric.metricName();
      if (name.group().equals("stream-thread-metrics") && WORK.contains(name.name())) {
        done += valueOf(metric);
      } else if (name.group().equals("producer-metrics")) {
        sent += name.name().equals("request-total") ? valueOf(metric) : 0;
        inFlight += name.name().equals("requests-in-flight") ? valueOf(metric) : 0;
      }
    }
    boolean sending = requests.unchangedMillis(sent, nowMillis) < PAUSE_MILLIS || inFlight > 0;
    return isStuck(done, sending, kafkaAnswers, nowMillis);
  }

  boolean isStuck(double workDone, boolean sending, BooleanSupplier kafkaAnswers, long nowMillis) {
    long still = work.unchangedMillis(workDone, nowMillis);
    return still >= LONGEST_WAIT_MILLIS
        || (still >= PAUSE_MILLIS && !sending && kafkaAnswers.getAsBoolean());
  }

  private static double valueOf(Metric metric) {
    return ((Number) metric.metricValue()).doubleValue();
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
