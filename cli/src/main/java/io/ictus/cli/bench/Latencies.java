package io.ictus.cli.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Records how long after their scheduled time results arrive. The warm-up is recorded separately.
 * This class is thread-safe.
 */
final class Latencies {
  private final Schedule schedule;
  private final Histogram warmUpMicros = new Histogram(3);
  private final Histogram micros = new Histogram(3);

  Latencies(Schedule schedule) {
    this.schedule = schedule;
  }

  synchronized void arrived(int bed, long endSecond, long nowNanos) {
    (endSecond <= schedule.warmUpSeconds() ? warmUpMicros : micros)
        .recordValue(Math.max(0, (nowNanos - schedule.dueNanos(bed, endSecond)) / 1000));
  }

  /** Returns the percentiles, which are null if nothing arrived. */
  synchronized ObjectNode toJson() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("count", micros.getTotalCount())
        .put("p50Millis", millis(micros, 50))
        .put("p99Millis", millis(micros, 99))
        .put("p999Millis", millis(micros, 99.9))
        .put("maxMillis", millis(micros, 100))
        .put("warmUpMaxMillis", millis(warmUpMicros, 100));
  }

  private static @Nullable Double millis(Histogram micros, double percentile) {
    return micros.getTotalCount() == 0
        ? null
        : Math.round(micros.getValueAtPercentile(percentile) / 100.0) / 10.0;
  }
}
