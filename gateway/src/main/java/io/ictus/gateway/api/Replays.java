package io.ictus.gateway.api;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.Pace;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.ThrottledSource;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.TopicReader.Stored;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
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
 * file's name and header are not published, and its temporary copy is deleted as soon as it is
 * open. This class is thread-safe.
 */
@API(status = INTERNAL)
public final class Replays implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Replays.class);
  private static final int MAX_AT_ONCE = 4;
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

  interface Upload {
    void copyTo(OutputStream out) throws IOException;
  }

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

  Started start(String bed, double speed, Upload upload) throws IOException {
    if (!freeSlots.tryAcquire()) {
      throw Refusal.conflict(MAX_AT_ONCE + " uploads are playing already; end one or wait");
    }
    ReaderSource source;
    try {
      source = receive(upload);
    } catch (IOException | RuntimeException e) {
      freeSlots.release();
      throw e;
    }
    SessionRef session = Acquisition.newSession(bed, source.origin(), null);
    ThrottledSource throttled = new ThrottledSource(source);
    Thread thread =
        new Thread(() -> play(new Acquisition(session, throttled), source, speed), "ictus-replay");
    thread.setDaemon(true);
    running.put(session.getId(), new Running(thread, throttled));
    thread.start();
    return new Started(session, source.durationSeconds(), source.warnings().all());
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

  private ReaderSource receive(Upload upload) throws IOException {
    Path file = Files.createTempFile(folder, "upload", ".edf");
    try {
      try (OutputStream out = Files.newOutputStream(file)) {
        upload.copyTo(out);
      }
      try (ReaderSource trial = Recordings.open(file, ReadOptions.NONE)) {
        var unused = new SignalPath(trial.format(), frames);
      }
      return Recordings.open(file, ReadOptions.NONE);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()).replace(file + ": ", ""), e);
    } finally {
      Files.delete(file);
    }
  }

  private void play(Acquisition acquisition, ReaderSource file, double speed) {
    try (file;
        ChunkPublisher publisher = new ChunkPublisher(cluster.producer())) {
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
