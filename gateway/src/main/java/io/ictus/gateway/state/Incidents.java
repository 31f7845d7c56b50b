package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Priority;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Combines the records of each alert into an {@link Incident}, and finds alerts by id, time,
 * session and bed.
 */
@API(status = INTERNAL)
public final class Incidents {
  static final int MAX_RETAINED = 50_000;

  private static final int SEARCH_BATCH = 256;

  private final Reviews reviews;
  private final int maxRetained;
  private final Map<String, Lifecycle> byId = new HashMap<>();
  private final NavigableSet<Lifecycle> byTime = new TreeSet<>(Lifecycle.BY_TIME);
  private final SortedGroups<Lifecycle> seizuresBySession =
      new SortedGroups<>(
          Comparator.comparingDouble(Lifecycle::endSeconds).thenComparing(Lifecycle.BY_TIME));
  private final SortedGroups<Lifecycle> openByBed = new SortedGroups<>(Lifecycle.BY_TIME);

  /** These hold cleared alerts of high priority. Acknowledged ones go when a bed is read. */
  private final SortedGroups<Lifecycle> liveClearedByBed = new SortedGroups<>(Lifecycle.BY_TIME);

  private final SortedGroups<Lifecycle> otherClearedByBed = new SortedGroups<>(Lifecycle.BY_TIME);

  /** The cleared alerts that outlast their records in the log, in the order in which they go. */
  private final NavigableSet<Lifecycle> retained =
      new TreeSet<>(Comparator.comparing(Lifecycle::isLive).thenComparing(Lifecycle.BY_TIME));

  public Incidents(Reviews reviews) {
    this(reviews, MAX_RETAINED);
  }

  Incidents(Reviews reviews, int maxRetained) {
    this.reviews = reviews;
    this.maxRetained = maxRetained;
  }

  public synchronized void add(AlertRecord record) {
    Lifecycle before = byId.get(record.alert().getId());
    if (before != null) {
      unindex(before);
    }
    index(before == null ? Lifecycle.of(record) : before.after(record));
  }

  /**
   * Drops an alert and its reviews, if this is its latest record and it is cleared. The newest
   * seizures and alerts of high priority stay for longer, and live ones longest.
   */
  public synchronized void forget(AlertRecord record) {
    Lifecycle lifecycle = byId.get(record.alert().getId());
    if (lifecycle == null || lifecycle.isOpen() || !lifecycle.endsWith(record)) {
      return;
    }
    Alert alert = lifecycle.alert();
    if (alert.getKind() != AlertKind.ICTAL && alert.getPriority() != Priority.HIGH) {
      drop(lifecycle);
    } else if (retained.add(lifecycle) && retained.size() > maxRetained) {
      drop(retained.first());
    }
  }

  public Incident get(String id) {
    return lookUp(id).orElseThrow(() -> Refusal.notFound("alert", id));
  }

  /**
   * Returns matching incidents, newest first. If an {@link Incident#cursor} is given, only older
   * incidents are returned.
   */
  public List<Incident> history(Optional<String> before, Predicate<Incident> filter, int limit) {
    return history(before, alert -> true, filter, limit);
  }

  /**
   * Tests each alert before it is joined to its reviews, which makes a long search much faster. A
   * search holds the lock only briefly, so it delays no new alert.
   */
  public List<Incident> history(
      Optional<String> before, Predicate<Alert> alerts, Predicate<Incident> filter, int limit) {
    return Stream.iterate(
            olderThan(before.map(Lifecycle::at).orElse(null)),
            batch -> !batch.isEmpty(),
            batch -> olderThan(batch.get(batch.size() - 1)))
        .flatMap(List::stream)
        .filter(lifecycle -> alerts.test(lifecycle.alert()))
        .map(this::view)
        .filter(filter)
        .limit(limit)
        .toList();
  }

  /** Returns the incidents that need attention in any of a bed's sessions, oldest first. */
  public List<Incident> needingAttention(String bed) {
    return needingAttention(bed, Integer.MAX_VALUE);
  }

  /**
   * Of the cleared ones, returns only the newest live ones and the newest others, up to a limit.
   */
  synchronized List<Incident> needingAttention(String bed, int limit) {
    return Stream.of(
            openByBed.get(bed),
            unacknowledged(liveClearedByBed, bed, limit),
            unacknowledged(otherClearedByBed, bed, limit))
        .flatMap(lifecycles -> lifecycles.stream())
        .sorted(Lifecycle.BY_TIME)
        .map(this::view)
        .toList();
  }

  synchronized List<String> bedsWithOpenAlerts() {
    return openByBed.keys();
  }

  synchronized Optional<Incident> lookUp(String id) {
    return Optional.ofNullable(byId.get(id)).map(this::view);
  }

  /** Returns a session's ICTAL alerts that reach a second, by their own or a reviewer's times. */
  synchronized List<Incident> ictal(String session, double fromSeconds) {
    return Stream.concat(
            seizuresBySession.get(session).descendingSet().stream()
                .takeWhile(lifecycle -> lifecycle.endSeconds() >= fromSeconds),
            reviews.corrected(session, fromSeconds).stream()
                .flatMap(id -> Stream.ofNullable(byId.get(id)))
                .filter(one -> one.alert().getKind() == AlertKind.ICTAL)
                .filter(one -> one.endSeconds() < fromSeconds))
        .map(this::view)
        .toList();
  }

  private synchronized List<Lifecycle> olderThan(@Nullable Lifecycle place) {
    List<Lifecycle> batch = new ArrayList<>();
    Iterator<Lifecycle> older =
        (place == null ? byTime : byTime.headSet(place, false)).descendingIterator();
    while (batch.size() < SEARCH_BATCH && older.hasNext()) {
      batch.add(older.next());
    }
    return batch;
  }

  private List<Lifecycle> unacknowledged(SortedGroups<Lifecycle> cleared, String bed, int limit) {
    List<Lifecycle> found = new ArrayList<>();
    List<Lifecycle> acknowledged = new ArrayList<>();
    Iterator<Lifecycle> newestFirst = cleared.get(bed).descendingIterator();
    while (found.size() < limit && newestFirst.hasNext()) {
      Lifecycle lifecycle = newestFirst.next();
      (view(lifecycle).needsAttention() ? found : acknowledged).add(lifecycle);
    }
    acknowledged.forEach(lifecycle -> cleared.remove(bed, lifecycle));
    return found;
  }

  private void index(Lifecycle lifecycle) {
    byId.put(lifecycle.id(), lifecycle);
    byTime.add(lifecycle);
    if (lifecycle.isOpen() || lifecycle.alert().getPriority() == Priority.HIGH) {
      byBed(lifecycle).add(lifecycle.latest().bed(), lifecycle);
    }
    if (lifecycle.alert().getKind() == AlertKind.ICTAL) {
      seizuresBySession.add(lifecycle.session(), lifecycle);
    }
  }

  private void unindex(Lifecycle lifecycle) {
    byId.remove(lifecycle.id());
    byTime.remove(lifecycle);
    byBed(lifecycle).remove(lifecycle.latest().bed(), lifecycle);
    seizuresBySession.remove(lifecycle.session(), lifecycle);
    retained.remove(lifecycle);
  }

  private void drop(Lifecycle lifecycle) {
    unindex(lifecycle);
    reviews.forgetAlert(lifecycle.id());
  }

  private SortedGroups<Lifecycle> byBed(Lifecycle lifecycle) {
    if (lifecycle.isOpen()) {
      return openByBed;
    }
    return lifecycle.isLive() ? liveClearedByBed : otherClearedByBed;
  }

  private Incident view(Lifecycle lifecycle) {
    return reviews.incidentOf(lifecycle);
  }
}
