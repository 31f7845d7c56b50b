package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apiguardian.api.API;

/**
 * Combines the records of each alert into an {@link Incident}, and finds alerts by id, time,
 * session and bed.
 */
@API(status = INTERNAL)
public final class Incidents {
  private static final class Lifecycle {
    final AlertRecord first;
    AlertRecord latest;
    long escalatedMillis;

    Lifecycle(AlertRecord first) {
      this.first = first;
      latest = first;
    }
  }

  private final Reviews reviews;
  private final Map<String, Lifecycle> byId = new HashMap<>();
  private final NavigableMap<String, Lifecycle> byTime = new TreeMap<>();
  private final Map<String, Set<Lifecycle>> seizuresBySession = new HashMap<>();

  /**
   * A bed's set may hold alerts that no longer need attention. They are removed when it is read.
   */
  private final Map<String, Set<Lifecycle>> attentionByBed = new HashMap<>();

  public Incidents(Reviews reviews) {
    this.reviews = reviews;
  }

  public synchronized void add(AlertRecord record) {
    Alert alert = record.alert();
    Lifecycle lifecycle = byId.computeIfAbsent(alert.getId(), unused -> new Lifecycle(record));
    if (alert.getPriority().compareTo(lifecycle.latest.alert().getPriority()) > 0) {
      lifecycle.escalatedMillis = record.millis();
    }
    lifecycle.latest = record;
    byTime.put(Incident.cursor(lifecycle.first.millis(), alert.getId()), lifecycle);
    setAt(attentionByBed, record.bed()).add(lifecycle);
    if (alert.getKind() == AlertKind.ICTAL) {
      setAt(seizuresBySession, alert.getSession().getId()).add(lifecycle);
    }
  }

  /** Drops an alert if this is its latest record and it needs no attention. */
  public synchronized void forget(AlertRecord record) {
    Lifecycle lifecycle = byId.get(record.alert().getId());
    if (lifecycle != null && lifecycle.latest.equals(record) && !view(lifecycle).needsAttention()) {
      byId.remove(record.alert().getId());
      byTime.remove(view(lifecycle).cursor());
      setAt(attentionByBed, record.bed()).remove(lifecycle);
      setAt(seizuresBySession, record.alert().getSession().getId()).remove(lifecycle);
    }
  }

  public synchronized Incident get(String id) {
    return Optional.ofNullable(byId.get(id))
        .map(this::view)
        .orElseThrow(() -> Refusal.notFound("alert", id));
  }

  /**
   * Returns matching incidents, newest first. If an {@link Incident#cursor} is given, only older
   * incidents are returned.
   */
  public synchronized List<Incident> history(
      Optional<String> before, Predicate<Incident> filter, int limit) {
    List<Incident> found = new ArrayList<>();
    Iterator<Lifecycle> older =
        before
            .map(cursor -> byTime.headMap(cursor, false))
            .orElse(byTime)
            .descendingMap()
            .values()
            .iterator();
    while (found.size() < limit && older.hasNext()) {
      Optional.of(view(older.next())).filter(filter).ifPresent(found::add);
    }
    return found;
  }

  /** Returns the incidents that need attention in any of a bed's sessions, oldest first. */
  public synchronized List<Incident> needingAttention(String bed) {
    Set<Lifecycle> lifecycles = setAt(attentionByBed, bed);
    lifecycles.removeIf(lifecycle -> !view(lifecycle).needsAttention());
    return lifecycles.stream().map(this::view).toList();
  }

  /** A session's ICTAL alerts. */
  synchronized List<Incident> ictal(String session) {
    return seizuresBySession.getOrDefault(session, Set.of()).stream().map(this::view).toList();
  }

  private Incident view(Lifecycle lifecycle) {
    return reviews.incidentOf(lifecycle.first, lifecycle.latest, lifecycle.escalatedMillis);
  }

  private static Set<Lifecycle> setAt(Map<String, Set<Lifecycle>> index, String key) {
    return index.computeIfAbsent(key, unused -> new LinkedHashSet<>());
  }
}
