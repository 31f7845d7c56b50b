package io.ictus.gateway.state;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * The open sessions and the latest ended ones, by id and by bed. Records about a session may come
 * from three topics in any order.
 */
@API(status = INTERNAL)
public final class SessionIndex {
  static final int MAX_ENDED = 100_000;

  /** Only this many sessions, the ones scored last, keep their latest score and trend. */
  static final int MAX_SCORED = 4096;

  private final int maxEnded;
  private final Consumer<String> onEvicted;
  private final Map<String, SessionEntry> byId = new HashMap<>();
  private final Map<String, BedSessions> byBed = new TreeMap<>();
  private final Set<SessionEntry> scored = new LinkedHashSet<>();
  private final NavigableSet<SessionEntry> ended =
      new TreeSet<>(
          Comparator.comparingLong(SessionEntry::seenMillis)
              .thenComparing(entry -> entry.ref.getId()));

  public SessionIndex() {
    this(MAX_ENDED, id -> {});
  }

  SessionIndex(int maxEnded, Consumer<String> onEvicted) {
    this.maxEnded = maxEnded;
    this.onEvicted = onEvicted;
  }

  /** Records an entry of {@code eeg.sessions}. An OPEN after a SCORED opens the session again. */
  public synchronized void add(Session session, long millis) {
    RecordChecks.checkSeconds((double) session.getSeconds());
    change(find(session.getRef()), entry -> entry.add(session, millis));
  }

  /** Records that a session's entry in {@code eeg.sessions} was deleted. */
  public synchronized void deleteRecord(String id) {
    Optional.ofNullable(byId.get(id)).ifPresent(one -> change(one, SessionEntry::deleteRecord));
  }

  public synchronized void add(AlertRecord record) {
    change(find(record.alert().getSession()), entry -> entry.add(record.alert(), record.millis()));
  }

  /**
   * Records a score. Returns false, and does not show it, if it is an end marker, a repeat or not
   * between 0 and 1.
   */
  public synchronized boolean add(Score score, long signalMillis, long millis) {
    if (score.getLast()) {
      change(find(score.getSession()), SessionEntry::addEndMarker);
      return false;
    }
    RecordChecks.checkSeconds((double) score.getEndSecond());
    SessionEntry entry = find(score.getSession());
    if (!(score.getIctal() >= 0 && score.getIctal() <= 1) || entry.isRepeat(score)) {
      return false;
    }
    scored.remove(entry);
    scored.add(entry);
    bedOf(entry).scored(entry);
    change(entry, one -> one.add(score, signalMillis, millis));
    if (scored.size() > MAX_SCORED) {
      SessionEntry oldest = scored.iterator().next();
      scored.remove(oldest);
      change(oldest, SessionEntry::dropScores);
    }
    return true;
  }

  public SessionView get(String id) {
    return lookUp(id).orElseThrow(() -> Refusal.notFound("session", id));
  }

  /** Returns how many alert records a session had written when it last ended, or 0. */
  public synchronized long alertRecords(String id) {
    SessionEntry entry = byId.get(id);
    return entry == null ? 0 : entry.alertRecords();
  }

  /** Whether a session's scores keep coming. It may count as silent even so, if they come late. */
  public synchronized boolean isBeingScored(String id, long nowMillis) {
    SessionEntry entry = byId.get(id);
    return entry != null && entry.isBeingScored(nowMillis);
  }

  public synchronized List<String> beds() {
    return List.copyOf(byBed.keySet());
  }

  /** Returns all of a bed's sessions, or an empty list for an unknown bed. */
  public synchronized List<SessionView> on(String bed) {
    BedSessions sessions = byBed.get(bed);
    return sessions == null ? List.of() : sessions.all().map(SessionEntry::view).toList();
  }

  /** Returns the session to show for a bed. */
  public SessionView current(String bed) {
    return shown(bed).orElseThrow(() -> Refusal.notFound("bed", bed));
  }

  synchronized Optional<SessionView> shown(String bed) {
    return Optional.ofNullable(byBed.get(bed)).map(sessions -> sessions.shown().view());
  }

  synchronized Optional<SessionView> lookUp(String id) {
    return Optional.ofNullable(byId.get(id)).map(SessionEntry::view);
  }

  /** Returns an alert's session. An alert may outlast it, and it has then ended. */
  SessionView of(Alert alert) {
    SessionRef ref = alert.getSession();
    return lookUp(ref.getId())
        .filter(known -> known.ref().getBed().equals(ref.getBed()))
        .orElseGet(() -> new SessionView(ref, true, (long) alert.getAtSeconds(), 0, 0, null));
  }

  /** Returns a bed's real-time sessions that reach a wall-clock time or a later one. */
  synchronized List<SessionView> realTimeSince(String bed, long millis) {
    BedSessions sessions = byBed.get(bed);
    return sessions == null
        ? List.of()
        : sessions.realTimeSince(millis).map(SessionEntry::view).toList();
  }

  synchronized double[] trend(SessionView view, long fromSecond) {
    SessionEntry entry = byId.get(view.ref().getId());
    return requireNonNullElseGet(entry == null ? null : entry.trend(), Trend::new)
        .between(fromSecond, view.seconds());
  }

  private SessionEntry find(SessionRef ref) {
    RecordChecks.check(ref);
    SessionEntry entry = byId.get(ref.getId());
    if (entry == null) {
      entry = new SessionEntry(ref);
      byId.put(ref.getId(), entry);
      byBed.computeIfAbsent(ref.getBed(), unused -> new BedSessions()).add(entry);
      ended.add(entry);
    }
    return entry;
  }

  /** The sorted sets go by what a change may alter, so the entry leaves them meanwhile. */
  private void change(SessionEntry entry, Consumer<SessionEntry> change) {
    BedSessions bed = bedOf(entry);
    bed.remove(entry);
    ended.remove(entry);
    change.accept(entry);
    bed.add(entry);
    if (entry.isEnded()) {
      ended.add(entry);
    }
    while (ended.size() > maxEnded) {
      evict(requireNonNull(ended.pollFirst()));
    }
  }

  private void evict(SessionEntry entry) {
    BedSessions bed = bedOf(entry);
    bed.remove(entry);
    if (bed.isEmpty()) {
      byBed.remove(entry.ref.getBed());
    }
    byId.remove(entry.ref.getId());
    scored.remove(entry);
    onEvicted.accept(entry.ref.getId());
  }

  private BedSessions bedOf(SessionEntry entry) {
    return requireNonNull(byBed.get(entry.ref.getBed()));
  }
}
