package io.ictus.gateway.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.live.Bookmark;
import io.ictus.ingest.live.Spool;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apiguardian.api.API;

/** The sessions that are being pushed to this gateway. This class is thread-safe. */
@API(status = INTERNAL)
public final class Pushes implements AutoCloseable {
  private static final int MAX_SESSIONS = 512;

  /** A device that has died cannot end its session, so after this long another may take its bed. */
  private static final long ABANDONED_MILLIS = 5000;

  private final Cluster cluster;
  private final Spool.Settings spools;
  private final Producer<String, byte[]> producer;
  private final Map<String, PushedSession> sessions = new ConcurrentHashMap<>();

  /** The sessions that an earlier gateway left open, by id, until their devices reconnect. */
  private final Map<String, Bookmark> interrupted = new ConcurrentHashMap<>();

  /** Sends what an earlier gateway left in the spools. */
  public Pushes(Cluster cluster, Spool.Settings spools) throws IOException {
    this.cluster = cluster;
    this.spools = spools;
    producer = cluster.promptProducer();
    Spool.sendLeftovers(spools.folder(), producer);
    Bookmark.leftIn(spools).forEach(mark -> interrupted.put(mark.session().getId(), mark));
  }

  static Refusal unknown(String id) {
    return new Refusal(
        404, "no session \"" + id + "\" is being pushed to this gateway; open a new one");
  }

  public PushedSession open(SessionRef session, Device device)
      throws IOException, InterruptedException {
    return open(new Bookmark(session, List.of(), 0), device);
  }

  /** Opens a session that a later gateway on the same data folder can resume. */
  public PushedSession open(SessionRef session, Declaration declared, List<FrameSpec> frames)
      throws IOException, InterruptedException {
    return open(new Bookmark(session, declared.toTexts(), 0), declared.device(frames));
  }

  /**
   * Returns a session as {@link #get} does, but first resumes it if an earlier gateway left it
   * open.
   */
  public PushedSession getOrResume(String id, List<FrameSpec> frames) {
    Bookmark mark = interrupted.get(id);
    if (mark != null) {
      synchronized (mark.session()) {
        if (interrupted.containsKey(id)) {
          resume(mark, frames);
        }
      }
    }
    return get(id);
  }

  private void resume(Bookmark mark, List<FrameSpec> frames) {
    try {
      if (!mark.source().isEmpty() && mark.isOpen(cluster)) {
        open(mark, Declaration.fromTexts(mark.source()).device(frames));
      }
      interrupted.remove(mark.session().getId());
    } catch (Refusal e) {
      // A conflict means that another source has the bed now.
      if (e.status() != 409) {
        throw e;
      }
      interrupted.remove(mark.session().getId());
    } catch (IOException | InterruptedException | KafkaException e) {
      throw Refusal.unavailable("the session cannot go on yet: " + e.getMessage());
    }
  }

  private PushedSession open(Bookmark start, Device device)
      throws IOException, InterruptedException {
    SessionRef session = start.session();
    String bed = session.getBed();
    for (PushedSession earlier : sessions.values()) {
      if (earlier.ref().getBed().equals(bed) && earlier.silentMillis() > ABANDONED_MILLIS) {
        release(earlier.ref().getId(), true);
      }
    }
    if (sessions.size() >= MAX_SESSIONS) {
      throw Refusal.conflict("this gateway takes " + MAX_SESSIONS + " pushed sessions at most");
    }
    BedClaim claim;
    try {
      claim =
          BedClaim.take(cluster, bed).orElseThrow(() -> Refusal.conflict(BedClaim.occupied(bed)));
    } catch (IOException e) {
      throw Refusal.unavailable(String.valueOf(e.getMessage()));
    }
    try {
      PushedSession opened =
          new PushedSession(
              start, device, start.open(spools, device.selection().format(), producer), claim);
      sessions.put(session.getId(), opened);
      interrupted.values().removeIf(mark -> mark.session().getBed().equals(bed));
      return opened;
    } catch (IOException | RuntimeException e) {
      claim.close();
      throw e;
    }
  }

  public PushedSession get(String id) {
    return Optional.ofNullable(sessions.get(id)).orElseThrow(() -> unknown(id));
  }

  /**
   * Frees a session's bed, and ends the session if {@code ends} is true. A session that is not
   * pushed to this gateway is ignored.
   */
  public void release(String id, boolean ends) {
    interrupted.remove(id);
    Optional.ofNullable(sessions.remove(id)).ifPresent(session -> session.close(ends));
  }

  /**
   * Frees all beds but leaves their sessions open. The patients are no longer monitored, so the
   * silence must raise NO_SIGNAL.
   */
  @Override
  public void close() {
    sessions.keySet().stream()
        .map(
            id ->
                CompletableFuture.runAsync(
                    () -> release(id, false), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    producer.close(Duration.ZERO);
  }
}
