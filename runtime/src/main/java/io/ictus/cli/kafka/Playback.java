package io.ictus.cli.kafka;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.Pace;
import io.ictus.ingest.SourceThread;
import io.ictus.ingest.Supplements;
import io.ictus.ingest.ThrottledSource;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Plays one source through a pipeline, and follows its session until it is fully scored. */
@API(status = INTERNAL)
public final class Playback {
  private static final Duration STALL_LIMIT = Duration.ofSeconds(60);

  private final Acquisition acquisition;
  private final EegSource unthrottled;
  private final ThrottledSource source;
  private final List<Alert> alerts = new ArrayList<>();
  private @Nullable Session scored;
  private long latestSecond;
  private long progressNanos;

  public Playback(Acquisition acquisition) {
    unthrottled = acquisition.source();
    source = new ThrottledSource(unthrottled);
    this.acquisition = new Acquisition(acquisition.session(), source, acquisition.chunkSeconds());
  }

  /**
   * Blocks until the session's last alert has been passed to the listener.
   *
   * @param speed a multiple of real time; infinite for as fast as it is scored
   * @param progress is told the seconds scored, several times a second, and may throw to give up
   */
  public Session run(
      Pipeline pipeline, double speed, Consumer<Alert> listener, DoubleConsumer progress) {
    try (TopicReader reader = new TopicReader(pipeline.cluster(), TopicReader.From.NOW);
        Supplements supplements = new Supplements(pipeline.cluster())) {
      supplements.follow(acquisition.session(), unthrottled, 0);
      reader.onStored(
          Topic.SCORES,
          stored -> {
            source.observe(stored);
            stored.ifPresent(this::onScore);
          });
      reader.on(Topic.SESSIONS, this::onSession);
      reader.on(
          Topic.ALERTS,
          alert -> {
            if (isOurs(alert.getSession())) {
              alerts.add(alert);
              listener.accept(alert);
            }
          });
      try (ChunkPublisher publisher = new ChunkPublisher(pipeline.cluster().producer());
          SourceThread thread = new SourceThread(acquisition, publisher, Pace.atSpeed(speed))) {
        progressNanos = System.nanoTime();
        // Topics are not ordered against each other, so SCORED can be read before the last alert.
        while (scored == null || alerts.size() < scored.getAlerts() || !thread.hasEnded()) {
          reader.poll();
          pipeline.throwIfFailed();
          progress.accept((double) source.scored());
          checkNotStalled(thread.hasEnded() || source.isFull(), pipeline);
        }
        return scored;
      }
    }
  }

  /** The session's alerts so far. */
  public List<Alert> alerts() {
    return List.copyOf(alerts);
  }

  private void onScore(Score score) {
    if (isOurs(score.getSession()) && !score.getLast() && score.getEndSecond() > latestSecond) {
      latestSecond = score.getEndSecond();
      progressNanos = System.nanoTime();
      source.windowScored();
    }
  }

  private void onSession(Session session) {
    if (isOurs(session.getRef())) {
      scored = session.getState() == SessionState.SCORED ? session : null;
    }
  }

  private void checkNotStalled(boolean waiting, Pipeline pipeline) {
    if (!waiting) {
      progressNanos = System.nanoTime();
    } else if (System.nanoTime() - progressNanos > STALL_LIMIT.toNanos()) {
      throw new IllegalStateException(
          "nothing was scored for %s s: is `ictus serve` running against %s? If it is, see %s"
              .formatted(
                  STALL_LIMIT.toSeconds(),
                  pipeline.cluster().bootstrap(),
                  Topic.DEAD_LETTERS.name()));
    }
  }

  private boolean isOurs(SessionRef session) {
    return session.getId().equals(acquisition.session().getId());
  }
}
