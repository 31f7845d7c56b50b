package io.ictus.runtime;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Playback;
import io.ictus.cli.kafka.Role;
import io.ictus.cli.service.Service;
import io.ictus.gateway.http.Endpoint;
import io.ictus.gateway.http.WebServer;
import io.ictus.gateway.webhook.AllowList;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.Pace;
import io.ictus.ingest.SourceThread;
import io.ictus.ingest.live.BedClaim;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The whole service inside this process: a broker, every stage, and the ward page with its API.
 *
 * <pre>{@code
 * try (Ictus ictus = Ictus.builder().onAlert(alert -> System.out.println(AlertJson.of(alert))).start();
 *     EegSource night = Recordings.open(Path.of("night.edf"), ReadOptions.NONE)) {
 *   ictus.replay("bed-1", night);
 * }
 * }</pre>
 *
 * <p>Any thread may call its methods, and several beds may be replayed and monitored at once. It
 * runs, and keeps the JVM alive, until it is closed or one of its stages fails.
 */
@API(status = STABLE)
public final class Ictus implements AutoCloseable {
  /** The settings of an {@link Ictus}. One thread uses a builder. */
  public static final class Builder {
    private @Nullable Path dataFolder;
    private @Nullable Cluster cluster;
    private @Nullable Ward models;
    private int httpPort;
    private Consumer<Alert> alertHandler = alert -> {};
    private Consumer<RuntimeException> errorHandler = Throwable::printStackTrace;

    private Builder() {}

    /**
     * Keeps topics and state in a folder, as {@code serve --data-dir} does, so that a later start
     * resumes from them. By default they go to a temporary folder that is deleted at the end.
     */
    public Builder dataFolder(Path folder) {
      dataFolder = folder;
      return this;
    }

    /**
     * Uses a running Kafka cluster. By default a broker is embedded, on a free loopback port. If
     * that broker cannot write to its disk, Kafka halts the JVM.
     */
    public Builder cluster(Cluster running) {
      cluster = running;
      return this;
    }

    /**
     * Scores with these models. {@link #start} takes them over and closes them in the end, so each
     * start needs new ones. By default every bed has the built-in detector.
     */
    public Builder models(Ward ward) {
      models = ward;
      return this;
    }

    /**
     * Serves the ward page, the API and {@code /health} on this port of loopback, without tokens.
     * The default, 0, takes a free port.
     *
     * @throws IllegalArgumentException unless the port is from 0 to 65535
     */
    public Builder httpPort(int port) {
      if (port < 0 || port > 65_535) {
        throw new IllegalArgumentException(port + " is not a port from 0 to 65535");
      }
      httpPort = port;
      return this;
    }

    /**
     * Sets the handler of every alert from the start on, whoever published its EEG. It is called on
     * one thread of Ictus's own, in order for each bed. Later alerts wait while it runs.
     *
     * <p>If the process is killed, alerts that the handler had not had yet stay in Kafka, but are
     * not passed to it after a restart. A consumer from {@link Cluster#member} resumes where it
     * stopped.
     */
    public Builder onAlert(Consumer<Alert> handler) {
      alertHandler = handler;
      return this;
    }

    /**
     * Sets the handler of whatever could make the program miss an alert. By default the error is
     * printed on standard error. The handler is called on threads of Ictus's own.
     *
     * <p>After an alert that cannot be decoded, or an exception from the alert handler, Ictus goes
     * on. After the failure of a stage or a full disk it has closed itself: {@link Ictus#isRunning}
     * is false, no bed is watched, and the handler may start another.
     */
    public Builder onError(Consumer<RuntimeException> handler) {
      errorHandler = handler;
      return this;
    }

    /**
     * Starts Ictus, and blocks for the few seconds until every stage is ready.
     *
     * @throws IOException if the data folder or the port is in use, or the folder cannot be written
     * @throws org.apache.kafka.common.KafkaException if the cluster cannot be used
     * @throws IllegalStateException if a stage fails, or is not ready within five minutes
     * @throws InterruptedException if the thread is interrupted while it waits
     */
    public Ictus start() throws IOException, InterruptedException {
      return new Ictus(this);
    }
  }

  /** How much of a bed's signal that is pushed over HTTP may wait for the broker. */
  private static final double SPOOL_MINUTES = 60;

  private static final Logger LOG = LoggerFactory.getLogger(Ictus.class);

  private static final Duration CHECK_INTERVAL = Duration.ofMillis(100);

  /** What has been opened, latest first, which is the order of closing. */
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  private final Ward ward;
  private final Pipeline broker;
  private final Pipeline stages;
  private final AlertDispatcher alerts;
  private final SessionThreads sessions = new SessionThreads();
  private final URI url;
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  private Ictus(Builder settings) throws IOException, InterruptedException {
    try {
      ward = open(settings.models != null ? settings.models : defaultModels());
      DataFolder folder =
          open(settings.dataFolder == null ? DataFolder.temporary() : claim(settings.dataFolder));
      WebServer web =
          open(
              new WebServer(
                  new Endpoint(InetAddress.getLoopbackAddress(), settings.httpPort, null, null)));
      url = URI.create(web.url());
      broker =
          open(
              settings.cluster == null
                  ? Pipeline.embed(folder, 0)
                  : Pipeline.connect(settings.cluster));
      folder.announce(broker.cluster());
      // It starts before the stages and stops after them, so that it misses none of their alerts.
      alerts =
          open(new AlertDispatcher(broker.cluster(), settings.alertHandler, settings.errorHandler));
      stages = open(Pipeline.connect(broker.cluster()));
      new Service(stages, ward, folder, List.of(Role.values()))
          .start(web, new AllowList(List.of()), SPOOL_MINUTES, () -> false);
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      closeOpened();
      throw e;
    }
    new Thread(this::supervise, "ictus-supervisor").start();
  }

  /** Returns a builder with the default settings. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the cluster, for the program's own readers and publishers. */
  public Cluster cluster() {
    return broker.cluster();
  }

  /** Returns the address of the ward page. The API is below it, at {@code api/v1/}. */
  public URI url() {
    return url;
  }

  /** Returns false once Ictus has been closed or has failed. */
  public boolean isRunning() {
    return !sessions.isStopped();
  }

  /**
   * Plays a recording on a bed, as fast as it can be scored without delaying live beds. Blocks
   * until the handler of {@link Builder#onAlert} has had the last alert, so it must not be called
   * from that handler.
   *
   * @param source is read to its end on another thread; the caller closes it
   * @return every step of the recording's alerts, in order
   * @throws InvalidInputException if the bed's name is not valid, its model cannot score the
   *     source, or the source is damaged
   * @throws IOException if the source cannot be read
   * @throws IllegalStateException if Ictus is closed or fails before the end, or nothing is scored
   *     for a minute
   * @throws org.apache.kafka.common.KafkaException if the cluster does not take the samples
   * @throws InterruptedException if the thread is interrupted, which ends the session
   */
  public List<Alert> replay(String bed, EegSource source) throws IOException, InterruptedException {
    SessionRef session = Acquisition.newSession(bed, source.origin(), null);
    Playback playback = new Playback(new Acquisition(session, source));
    run(
        session,
        source,
        checkpoint ->
            playback.run(
                broker,
                Double.POSITIVE_INFINITY,
                alert -> {},
                seconds -> checkpoint.throwIfStopped()));
    return playback.alerts();
  }

  /**
   * Watches a live source on a bed, until the source ends or the thread is interrupted. Unlike in a
   * replay, a source that falls silent, or never sends, raises a NO_SIGNAL alert, and no other live
   * source can take the bed meanwhile. When the source ends, this blocks as {@link #replay} does.
   *
   * @param source is read on another thread, and its {@code read} must give way to an interrupt;
   *     the caller closes it
   * @param pace {@link Pace#UNLIMITED} for a device, whose samples come as they are measured;
   *     {@code Pace.atSpeed(1)} for a simulator
   * @throws InvalidInputException if the bed's name is not valid, or its model cannot score the
   *     source
   * @throws IOException if the bed has a live source already, another took it while Kafka was away,
   *     or this one fails. A failed source leaves its session open, so that NO_SIGNAL is raised.
   * @throws IllegalStateException if Ictus is closed or fails first, which ends the session
   * @throws org.apache.kafka.common.KafkaException if the cluster does not take the samples, which
   *     are not spooled to disk
   * @throws InterruptedException if the thread is interrupted, which ends the session
   */
  public void monitor(String bed, EegSource source, Pace pace)
      throws IOException, InterruptedException {
    SessionRef session = Acquisition.newRealTimeSession(bed, source.origin());
    run(
        session,
        source,
        checkpoint -> {
          try (BedClaim claim =
                  BedClaim.take(cluster(), bed)
                      .orElseThrow(() -> new IOException(BedClaim.occupied(bed)));
              ChunkPublisher publisher = new ChunkPublisher(cluster().producer());
              SourceThread thread =
                  new SourceThread(new Acquisition(session, source), publisher, pace)) {
            while (!thread.hasEnded()) {
              if (claim.isRefused()) {
                throw new IOException(BedClaim.occupied(bed));
              }
              checkpoint.pause();
            }
          }
        });
  }

  /**
   * Ends the sessions of {@link #replay} and {@link #monitor}, stops the stages, passes their last
   * alerts to the handler, and stops the rest. It blocks for a few seconds, and for up to a minute
   * if a source, the handler or Kafka hangs. Called from the alert handler, it returns at once. It
   * may be called more than once.
   *
   * <p>Close Ictus before the JVM begins to exit, and not in a shutdown hook: ONNX Runtime frees
   * its engine in a hook of its own.
   */
  @Override
  public void close() {
    sessions.stop(null);
    if (!alerts.isCurrentThread()) {
      closed.join();
    }
  }

  /** Watches the stages until they fail or Ictus is closed, and then stops everything. */
  private void supervise() {
    RuntimeException failure = null;
    try {
      while (isRunning()) {
        broker.throwIfFailed();
        stages.throwIfFailed();
        alerts.throwIfFailed();
        LockSupport.parkNanos(CHECK_INTERVAL.toNanos());
      }
    } catch (RuntimeException e) {
      failure = e;
      sessions.stop(e);
    }
    try {
      sessions.awaitEnd();
      closeOpened();
    } finally {
      closed.complete(null);
    }
    if (failure != null) {
      alerts.report(failure);
    }
  }

  private void run(SessionRef session, EegSource source, SessionThreads.Work publishing)
      throws IOException, InterruptedException {
    ward.check(session.getBed(), source.format());
    try (AlertDispatcher.Progress progress = alerts.follow(session)) {
      sessions.run(
          checkpoint -> {
            publishing.run(checkpoint);
            while (!progress.isComplete()) {
              checkpoint.pause();
            }
          });
    }
  }

  private <T extends AutoCloseable> T open(T resource) {
    opened.push(resource);
    return resource;
  }

  /** Kafka's clients would not close cleanly on an interrupted thread. */
  private void closeOpened() {
    boolean interrupted = Thread.interrupted();
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        LOG.warn("a part of Ictus did not stop cleanly", e);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static Ward defaultModels() throws IOException {
    return new Ward(Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.values())));
  }

  private static DataFolder claim(Path folder) throws IOException {
    return DataFolder.claim(folder)
        .orElseThrow(() -> new IOException(folder + " is in use by another Ictus"));
  }
}
