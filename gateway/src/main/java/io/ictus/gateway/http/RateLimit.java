package io.ictus.gateway.http;

import io.github.bucket4j.Bucket;
import io.ictus.gateway.Refusal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** Limits requests with a token bucket for each recently seen client. It is thread-safe. */
final class RateLimit {
  private static final int PER_SECOND = 100;
  private static final int BURST = 300;
  private static final int MAX_CLIENTS = 10_000;

  private final Map<String, Bucket> buckets = new LinkedHashMap<>(16, 0.75f, true);

  private final int perSecond;
  private final int burst;

  RateLimit() {
    this(PER_SECOND, BURST);
  }

  RateLimit(int perSecond, int burst) {
    this.perSecond = perSecond;
    this.burst = burst;
  }

  synchronized void take(String client) {
    Bucket bucket =
        buckets.computeIfAbsent(
            client,
            unused ->
                Bucket.builder()
                    .addLimit(
                        limit ->
                            limit.capacity(burst).refillGreedy(perSecond, Duration.ofSeconds(1)))
                    .withNanosecondPrecision()
                    .build());
    if (buckets.size() > MAX_CLIENTS) {
      buckets.remove(buckets.keySet().iterator().next());
    }
    if (!bucket.tryConsume(1)) {
      throw new Refusal(
          429, "too many requests; the limit is " + perSecond + " a second, in bursts of " + burst);
    }
  }
}
