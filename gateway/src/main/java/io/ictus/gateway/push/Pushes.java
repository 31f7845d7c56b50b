package io.ictus.gateway.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.ingest.Supplements;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.live.Bookmark;
import io.ictus.ingest.live.Leftovers;
import io.ictus.ingest.live.Spool;
import io.ictus.ingest.live.SpoolSender;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The sessions that are being pushed to this gateway. This class is thread-safe.
 *
 * <p>A session whose device has gone silent is suspended: it gives up its claim, threads and files,
 * and only its bookmark is kept. It resumes, like a session of an earlier gateway, if its device
 * returns within the time that a spool holds.
 */
@API(status = INTERNAL)
public final class Pushes implements AutoCloseable {
  private static final int MAX_SESSIONS = 512;

  /** A device that has died cannot end its session, so after this long another may take its bed. */
  private static final long ABANDONED_MILLIS = 5000;

  private static final long SUSPEND_MILLIS = 60_000;

  private record Suspended(Bookmark mark, long sinceNanos) {}

  private final Cluster cluster;
  private final Spool.Settings spools;
  private final int maxSessions;
  private final LongSupplier nanos;
  private final SpoolSender sender;
  private final Supplements supplements;
  private final BedLocks beds = new BedLocks();
  private final Map<String, PushedSession> sessions = new ConcurrentHashMap<>();
  private final Map<String, Suspended> suspended = new ConcurrentHashMap<>();
  private final Upkeep upkeep;

  /** Sends what an earlier gateway left in the spools. */
  public Pushes(Cluster cluster, Spool.Settings spools) throws IOException {
    this(cluster, spools, MAX_SESSIONS, System::nanoTime);
  }

  Pushes(Cluster cluster, Spool.Settings spools, int maxSessions, LongSupplier nanos)
      throws IOException {
    this.cluster = cluster;
    this.spools = spools;
    this.maxSessions = maxSessions;
    this.nanos = nanos;
    sender = new SpoolSender(cluster);
    supplements = new Supplements(cluster);
    Bookmark.leftIn(spools).forEach(this::remember);
    upkeep =
        new Upkeep(
            new Leftovers(spools, sender), beds, bed -> on(bed).isPresent(), this::suspendSilent);
    upkeep.start();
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
   * Returns a session as {@link #get} does, but first resumes it if it was suspended, or if an
   * earlier gateway left it open.
   */
  public PushedSession getOrResume(String id, List<FrameSpec> frames) {
    PushedSession active = sessions.get(id);
    if (active != null) {
      return active;
    }
    Suspended waiting = suspended.get(id);
    if (waiting == null) {
      return get(id);
    }
    makeRoom();
    try (BedLocks.Lock lock = beds.lock(waiting.mark().session().getBed())) {
      Suspended current = suspended.get(id);
      if (current != null) {
        resume(current.mark(), frames);
      }
      return get(id);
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
    PushedSession session = sessions.get(id);
    if (session != null) {
      try (BedLocks.Lock lock = beds.lock(session.ref().getBed())) {
        remove(session, ends);
      }
    }
    suspended.remove(id);
  }

  /**
   * Frees all beds but leaves their sessions open. The patients are no longer monitored, so the
   * silence must raise NO_SIGNAL.
   */
  @Override
  public void close() {
    upkeep.close();
    inParallel(sessions.values().stream(), session -> release(session.ref().getId(), false));
    sender.close();
    supplements.close();
  }

  private PushedSession open(Bookmark start, Device device)
      throws IOException, InterruptedException {
    String bed = start.session().getBed();
    makeRoom();
    try (BedLocks.Lock lock = beds.lock(bed)) {
      on(bed)
          .filter(earlier -> earlier.silentMillis() > ABANDONED_MILLIS || earlier.hasLostItsBed())
          .ifPresent(earlier -> remove(earlier, true));
      if (on(bed).isPresent()) {
        throw Refusal.conflict(BedClaim.occupied(bed));
      }
      if (sessions.size() >= maxSessions) {
        throw Refusal.conflict(full());
      }
      BedClaim claim = BedClaim.request(cluster, bed, () -> {});
      if (claim.isRefused()) {
        claim.close();
        throw Refusal.conflict(BedClaim.occupied(bed));
      }
      return add(start, device, claim);
    }
  }

  private void resume(Bookmark mark, List<FrameSpec> frames) {
    if (sessions.size() >= maxSessions) {
      throw Refusal.unavailable(full());
    }
    try {
      if (!mark.source().isEmpty()) {
        Device device = Declaration.fromTexts(mark.source()).device(frames);
        BedClaim claim = BedClaim.request(cluster, mark.session().getBed(), () -> {});
        if (claim.isRefused() || (claim.isHeld() && !mark.isOpen(cluster))) {
          claim.close();
        } else {
          add(mark, device, claim);
        }
      }
      suspended.remove(mark.session().getId());
    } catch (IOException | UncheckedIOException | InterruptedException e) {
      throw Refusal.unavailable("the session cannot go on yet: " + e.getMessage());
    }
  }

  private PushedSession add(Bookmark start, Device device, BedClaim claim) throws IOException {
    String bed = start.session().getBed();
    try {
      Spool spool = new Spool(spools, bed, device.selection().format(), sender, claim);
      PushedSession opened = new PushedSession(start, device, spool, supplements, claim, nanos);
      sessions.put(start.session().getId(), opened);
      suspended.values().removeIf(one -> one.mark().session().getBed().equals(bed));
      return opened;
    } catch (IOException | RuntimeException e) {
      claim.close();
      throw e;
    }
  }

  private void remove(PushedSession session, boolean ends) {
    if (sessions.remove(session.ref().getId(), session)) {
      session.close(ends);
    }
  }

  private Optional<PushedSession> on(String bed) {
    return sessions.values().stream().filter(one -> one.ref().getBed().equals(bed)).findAny();
  }

  private String full() {
    return "this gateway takes " + maxSessions + " pushed sessions at most";
  }

  private void makeRoom() {
    if (sessions.size() >= maxSessions) {
      sessions.values().stream()
          .max(Comparator.comparingLong(PushedSession::silentMillis))
          .ifPresent(session -> suspend(session, ABANDONED_MILLIS));
    }
  }

  private void suspendSilent() {
    inParallel(
        sessions.values().stream().filter(session -> session.silentMillis() > SUSPEND_MILLIS),
        session -> suspend(session, SUSPEND_MILLIS));
    suspended
        .values()
        .removeIf(one -> nanos.getAsLong() - one.sinceNanos() > spools.minutes() * 60e9);
  }

  /** Holds the session's monitor, so that no sample is accepted after its bookmark is taken. */
  private void suspend(PushedSession session, long afterMillis) {
    try (BedLocks.Lock lock = beds.lock(session.ref().getBed())) {
      synchronized (session) {
        if (sessions.containsValue(session) && session.silentMillis() > afterMillis) {
          if (!session.hasLostItsBed()) {
            remember(session.bookmark());
          }
          remove(session, false);
        }
      }
    }
  }

  private void remember(Bookmark mark) {
    suspended.put(mark.session().getId(), new Suspended(mark, nanos.getAsLong()));
  }

  /** Closing a session takes seconds while Kafka is away. */
  private static void inParallel(Stream<PushedSession> all, Consumer<PushedSession> action) {
    all.map(
            session ->
                CompletableFuture.runAsync(
                    () -> action.accept(session), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }
}
