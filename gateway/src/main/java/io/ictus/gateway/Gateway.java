package io.ictus.gateway;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.api.Api;
import io.ictus.gateway.api.Replays;
import io.ictus.gateway.archive.Archive;
import io.ictus.gateway.archive.SeizureKeeper;
import io.ictus.gateway.health.PipelineWatch;
import io.ictus.gateway.health.Traffic;
import io.ictus.gateway.health.WatchedStage;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.http.SocketRoute;
import io.ictus.gateway.push.Pushes;
import io.ictus.gateway.state.AlertRecord;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.Trend;
import io.ictus.gateway.state.WardState;
import io.ictus.gateway.trend.TrendStore;
import io.ictus.gateway.webhook.AllowList;
import io.ictus.gateway.webhook.Webhooks;
import io.ictus.ingest.live.Spool;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Session;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apiguardian.api.API;

/** Wires the gateway's parts to a cluster, and starts them. */
@API(status = INTERNAL)
public final class Gateway implements AutoCloseable {
  /**
   * The gateway's settings.
   *
   * @param stages the stages whose lag and stalls it reports
   * @param uploads where it keeps uploaded recordings while they are replayed; nothing else may be
   *     there
   * @param trends where it keeps its cache of trends
   */
  public record Settings(
      List<WatchedStage> stages,
      Models models,
      AllowList webhookTargets,
      Path uploads,
      Spool.Settings spools,
      Path trends) {
    /** Keeps the trends beside the uploads. */
    public Settings(
        List<WatchedStage> stages,
        Models models,
        AllowList webhookTargets,
        Path uploads,
        Spool.Settings spools) {
      this(stages, models, webhookTargets, uploads, spools, uploads.resolveSibling("trends"));
    }
  }

  private final Api.Parts parts;
  private final Api api;
  private final TrendStore trends;
  private final SkippedRecords skipped;
  private final SeizureKeeper keeper;

  public Gateway(Cluster cluster, Settings settings, MeterRegistry meters)
      throws IOException, InterruptedException {
    WardState ward = new WardState(alertTopicId(cluster));
    Replays replays = new Replays(cluster, settings.models().frames(), settings.uploads());
    Follower follower = new Follower(cluster);
    Archive archive = new Archive(cluster);
    keeper = new SeizureKeeper(cluster, archive, ward.sessions(), follower);
    keeper.bindTo(meters);
    follow(follower, ward, replays, new Traffic(meters));
    skipped = new SkippedRecords(meters, System::currentTimeMillis);
    follower.onUnreadable(skipped::add);
    follower.follow(Topic.DEAD_LETTERS, stored -> stored.ifPresent(skipped::add));
    follower.skipTo(Topic.DEAD_LETTERS, System.currentTimeMillis());
    trends = new TrendStore(cluster, settings.trends());
    parts =
        new Api.Parts(
            ward,
            follower,
            archive,
            new Webhooks(follower, ward.log(), settings.webhookTargets(), meters),
            replays,
            new Pushes(cluster, settings.spools()),
            new PipelineWatch(cluster, settings.stages(), meters),
            settings.models(),
            trends);
    api = new Api(parts, meters);
    follower.start();
    keeper.start();
  }

  public List<Route> routes() {
    return api.routes();
  }

  public List<SocketRoute> sockets() {
    return api.sockets();
  }

  public PipelineWatch watch() {
    return parts.watch();
  }

  /** Returns a sentence for each reason why a seizure might now go unnoticed. */
  public List<String> problems() {
    return Stream.concat(watch().problems().stream(), skipped.problem().stream()).toList();
  }

  /** Whether it has rebuilt its state and is running. */
  public boolean isReady() {
    return parts.follower().isCaughtUp() && failure().isEmpty();
  }

  /**
   * Whether the thread that reads Kafka has not come round its loop for 2 s, so that beds and
   * alerts are not up to date. It is false while Kafka is merely away.
   */
  public boolean isStuck() {
    return parts.follower().isStuck();
  }

  /** Why it stopped, if it has failed. */
  public Optional<Throwable> failure() {
    return parts.follower().failure();
  }

  @Override
  public void close() {
    api.close();
    parts.replays().close();
    parts.pushes().close();
    keeper.close();
    parts.follower().close();
    parts.webhooks().close();
    parts.watch().close();
    parts.archive().close();
    trends.close();
  }

  private void follow(Follower follower, WardState ward, Replays replays, Traffic traffic) {
    follower.follow(Topic.ASSIGNMENTS, stored -> ward.assign(stored.key(), stored.value()));
    follower.follow(Topic.UPLOADS, stored -> ward.setUpload(stored.key(), stored.value()));
    follower.follow(
        Topic.STAYS,
        stored -> stored.ifPresent(event -> ward.add(event, stored.timestampMillis())));
    follower.follow(Topic.EXPORTS, stored -> stored.ifPresent(ward::add));
    follower.followLast(
        Topic.REVIEWS,
        stored ->
            stored.ifPresent(
                review -> {
                  ward.add(review);
                  keeper.add(review);
                }));
    follower.follow(
        Topic.SESSIONS,
        stored -> {
          Session session = stored.value();
          if (session == null) {
            ward.sessions().deleteRecord(stored.key());
          } else {
            ward.sessions().add(session, stored.timestampMillis());
          }
        });
    follower.follow(
        Topic.ALERTS,
        stored ->
            stored.ifPresent(
                alert -> {
                  ward.add(
                      new AlertRecord(
                          alert, stored.partition(), stored.offset(), stored.timestampMillis()));
                  keeper.add(alert);
                  traffic.alerted(alert, stored.headers(), stored.timestampMillis());
                }));
    follower.follow(
        Topic.SCORES,
        stored ->
            stored.ifPresent(
                score -> {
                  // A live score is dated by its signal, so that working off a backlog does not
                  // look like a healthy bed.
                  long signalMillis =
                      Stamps.of(stored.headers())
                          .filter(stamps -> Sessions.isRealTime(score.getSession()))
                          .map(Stamps::publishedMillis)
                          .orElse(stored.timestampMillis());
                  if (ward.sessions().add(score, signalMillis, stored.timestampMillis())) {
                    traffic.scored(score, stored.headers(), stored.timestampMillis());
                    replays.observe(stored);
                    replays.windowScored(score.getSession().getId());
                  }
                }));
    follower.skipTo(Topic.SCORES, System.currentTimeMillis() - Trend.SPAN.toMillis());
  }

  private static long alertTopicId(Cluster cluster) throws IOException, InterruptedException {
    try (Admin admin = cluster.admin()) {
      return admin
          .describeTopics(List.of(Topic.ALERTS.name()))
          .allTopicNames()
          .get()
          .values()
          .iterator()
          .next()
          .topicId()
          .getMostSignificantBits();
    } catch (ExecutionException e) {
      throw new IOException("cannot find " + Topic.ALERTS.name() + ": " + e.getMessage(), e);
    }
  }
}
