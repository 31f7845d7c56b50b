package io.ictus.gateway.api;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.state.Follower;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.Pace;
import io.ictus.ingest.Supplements;
import io.ictus.ingest.ThrottledSource;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.TopicReader.Stored;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.apache.kafka.common.utils.Utils;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Plays uploaded recordings, each on a thread of its own. To protect the patient's identity, a
 * file's name and its header's patient fields are not published, and its copy is deleted when the
 * replay ends. This class is thread-safe.
 */
@API(status = INTERNAL)
public final class Replays implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Replays.class);
  private static final int MAX_AT_ONCE = 4;
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

  record Started(SessionRef session, double seconds, List<String> warnings) {}

  private record Running(Thread thread, ThrottledSource source) {}

  private final Cluster cluster;
  private final List<FrameSpec> frames;
  private final Path folder;
  private final Semaphore freeSlots = new Semaphore(MAX_AT_ONCE);
  private final Map<String, Running> running = new ConcurrentHashMap<>();

  /** Empties the folder, which may hold uploads that were left by a crash. */
  public Replays(Cluster cluster, List<FrameSpec> frames, Path folder) throws IOException {
    this.cluster = cluster;
    this.frames = frames;
    Utils.delete(folder.toFile());
    this.folder = Files.createDirectories(folder);
  }

  /**
   * Tells a replay that one of its windows was scored, so that it may publish more. Other sessions
   * are ignored.
   */
  public void windowScored(String session) {
    Optional.ofNullable(running.get(session)).ifPresent(replay -> replay.source().windowScored());
  }

  /**
   * Shows a score to every replay, so that replays slow down when real-time beds are scored late.
   */
  public void observe(Stored<Score> score) {
    running.values().forEach(replay -> replay.source().observe(score));
  }

  Started start(
      String bed,
      double speed,
      ReadOptions options,
      UploadedFile.Content content,
      Follower follower)
      throws IOException, InterruptedException {
    if (!freeSlots.tryAcquire()) {
      throw Refusal.conflict(MAX_AT_ONCE + " uploads are playing already; end one or wait");
    }
    UploadedFile file = null;
    try {
      file = new UploadedFile(folder, content, options, frames);
      return launch(bed, speed, file, follower);
    } catch (IOException | InterruptedException | RuntimeException e) {
      Utils.closeQuietly(file, "an upload");
      freeSlots.release();
      throw e;
    }
  }

  /** Stops a replay. Returns false if the session is not a replay that is running here. */
  boolean stop(String session) throws InterruptedException {
    Running replay = running.get(session);
    if (replay != null) {
      replay.thread().interrupt();
      replay.thread().join(STOP_TIMEOUT.toMillis());
    }
    return replay != null;
  }

  @Override
  public void close() {
    try {
      for (String session : running.keySet()) {
        stop(session);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Started launch(String bed, double speed, UploadedFile file, Follower follower)
      throws InterruptedException {
    SessionRef session = Acquisition.newSession(bed, file.source().origin(), null);
    ThrottledSource throttled = new ThrottledSource(new UploadSource(file, session, follower));
    Thread thread =
        new Thread(() -> play(new Acquisition(session, throttled), file, speed), "ictus-replay");
    thread.setDaemon(true);
    running.put(session.getId(), new Running(thread, throttled));
    thread.start();
    return new Started(session, file.source().durationSeconds(), file.warnings());
  }

  private void play(Acquisition acquisition, UploadedFile file, double speed) {
    try (file;
        Supplements supplements = new Supplements(cluster);
        ChunkPublisher publisher = new ChunkPublisher(cluster.producer())) {
      supplements.follow(acquisition.session(), file.source(), 0);
      try {
        acquisition.run(publisher, Pace.atSpeed(speed));
      } finally {
        // A pending interrupt would keep the producer from sending the session's last chunk.
        var unused = Thread.interrupted();
      }
    } catch (InterruptedException | InterruptedIOException | ClosedByInterruptException e) {
      LOG.debug("a replay was stopped");
    } catch (IOException | RuntimeException e) {
      LOG.warn("the replay on {} ended early: {}", acquisition.session().getBed(), e.getMessage());
    } finally {
      running.remove(acquisition.session().getId());
      freeSlots.release();
    }
  }
}
