package io.ictus.gateway.health;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apiguardian.api.API;

/** Counts and times the scores and alerts that come after the gateway has started. */
@API(status = INTERNAL)
public final class Traffic {
  private static final Duration[] BUCKETS =
      LongStream.of(5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final MeterRegistry meters;
  private final long startMillis = System.currentTimeMillis();
  private final Timer framing;
  private final Timer scoring;
  private final Timer alerting;
  private final Timer endToEnd;

  /** Every counter exists from the start, so that Prometheus sees its first step as an increase. */
  public Traffic(MeterRegistry meters) {
    this.meters = meters;
    framing = latency("framing");
    scoring = latency("scoring");
    alerting = latency("alerting");
    endToEnd = latency("chunk-to-gateway");
    for (Origin origin : Origin.values()) {
      windows(origin).increment(0);
      Stream.of(AlertKind.values()).forEach(kind -> alerts(kind, origin).increment(0));
    }
  }

  public void scored(Score score, Headers headers, long millis) {
    if (millis >= startMillis) {
      windows(score.getSession().getOrigin()).increment();
      timed(score.getSession(), headers)
          .ifPresent(
              stamps -> {
                framing.record(
                    stamps.inputMillis() - stamps.publishedMillis(), TimeUnit.MILLISECONDS);
                scoring.record(millis - stamps.inputMillis(), TimeUnit.MILLISECONDS);
                endToEnd.record(
                    System.currentTimeMillis() - stamps.publishedMillis(), TimeUnit.MILLISECONDS);
              });
    }
  }

  public void alerted(Alert alert, Headers headers, long millis) {
    if (millis >= startMillis) {
      alerts(alert.getKind(), alert.getSession().getOrigin())
          .increment(alert.getPhase() == AlertPhase.RAISED ? 1 : 0);
      timed(alert.getSession(), headers)
          .ifPresent(
              stamps -> alerting.record(millis - stamps.inputMillis(), TimeUnit.MILLISECONDS));
    }
  }

  /**
   * Times only real-time sessions, since a fast replay's deliberate backlog would distort the
   * latencies.
   */
  private static Optional<Stamps> timed(SessionRef session, Headers headers) {
    return Stamps.of(headers).filter(stamps -> Sessions.isRealTime(session));
  }

  private Counter windows(Origin origin) {
    return Counter.builder("ictus.windows.scored")
        .description("Windows scored")
        .tag("origin", origin.name())
        .register(meters);
  }

  private Counter alerts(AlertKind kind, Origin origin) {
    return Counter.builder("ictus.alerts")
        .description("Alerts raised")
        .tags("kind", kind.name(), "origin", origin.name())
        .register(meters);
  }

  private Timer latency(String stage) {
    return Timer.builder("ictus.latency")
        .description("From a stage's input record to its output, on real-time beds")
        .tag("stage", stage)
        .serviceLevelObjectives(BUCKETS)
        .register(meters);
  }
}
