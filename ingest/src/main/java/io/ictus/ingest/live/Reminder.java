package io.ictus.ingest.live;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Logs why a bed's EEG does not reach Kafka, again and again until it does. It is thread-safe. */
final class Reminder {
  private final Throttle throttle = new Throttle(Duration.ofSeconds(15));
  private final Logger log;
  private final String bed;
  private @Nullable String problem;

  Reminder(Logger log, String bed) {
    this.log = log;
    this.bed = bed;
  }

  /** Returns the message of the innermost cause, where Kafka's clients put the reason. */
  static String reason(Throwable error) {
    return error.getCause() != null
        ? reason(error.getCause())
        : Objects.requireNonNullElse(error.getMessage(), error.toString());
  }

  synchronized void report(String cause) {
    if (throttle.isDue() || problem == null) {
      log.warn("{} is not being watched: {}; trying again", bed, cause);
    }
    problem = cause;
  }

  /** Logs the news if there was a problem. */
  synchronized void clear(String news) {
    if (problem != null) {
      log.warn("{}: {}", bed, news);
    }
    problem = null;
  }

  synchronized Optional<String> problem() {
    return Optional.ofNullable(problem);
  }
}
