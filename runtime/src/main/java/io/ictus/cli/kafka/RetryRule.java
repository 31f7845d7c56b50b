package io.ictus.cli.kafka;

import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.common.errors.ApiException;
import org.jspecify.annotations.Nullable;

/**
 * Whether a topology whose thread has died gets a new one. A broker that restarts in the middle of
 * a transaction can answer with an error that Kafka Streams takes as fatal, although a new thread
 * goes on from the last commit. Any other error, or a fourth within a minute, ends the process.
 */
final class RetryRule {
  private static final int MAX_RETRIES = 3;
  private static final long WITHIN_MILLIS = 60_000;

  private final Deque<Long> retriedMillis = new ArrayDeque<>();

  synchronized boolean allows(Throwable error, long nowMillis) {
    retriedMillis.removeIf(then -> nowMillis - then > WITHIN_MILLIS);
    if (retriedMillis.size() >= MAX_RETRIES || !isBrokerError(error)) {
      return false;
    }
    retriedMillis.add(nowMillis);
    return true;
  }

  private static boolean isBrokerError(@Nullable Throwable error) {
    return error != null && (error instanceof ApiException || isBrokerError(error.getCause()));
  }
}
