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

/** Joins the steps of each alert, and finds alerts by id, time, session and bed. */
@API(status = INTERNAL)
public final class Incidents {
  private static final class Life {
    final AlertRecord first;
    AlertRecord latest;
    long escalatedMillis;

    Life(AlertRecord first) {
      this.first = first;
      latest = first;
    }
  }

  private final Reviews reviews;
  private final Map<String, Life> byId = new HashMap<>();
  private final NavigableMap<String, Life> byTime = new TreeMap<>();
  private final Map<String, Set<Life>> seizuresBySession = new HashMap<>();

  /** May hold alerts that need no more attention, until it is next read. */
  private final Map<String, Set<Life>> attentionByBed = new HashMap<>();

  public Incidents(Reviews reviews) {
    this.reviews = reviews;
  }

  public synchronized void add(AlertRecord record) {
    Alert alert = record.alert();
    Life life = byId.computeIfAbsent(alert.getId(), unused -> new Life(record));
    if (alert.getPriority().compareTo(life.latest.alert().getPriority()) > 0) {
      life.escalatedMillis = record.millis();
    }
    life.latest = record;
    byTime.put(Incident.cursor(life.first.millis(), alert.getId()), life);
    in(attentionByBed, record.bed()).add(life);
    if (alert.getKind() == AlertKind.ICTAL) {
      in(seizuresBySession, alert.getSession().getId()).add(life);
    }
  }

  /** Drops an alert if this was its latest step and it needs no attention. */
  public synchronized void forget(AlertRecord record) {
    Life life = byId.get(record.alert().getId());
    if (life != null && life.latest.equals(record) && !view(life).needsAttention()) {
      byId.remove(record.alert().getId());
      byTime.remove(view(life).cursor());
      in(attentionByBed, record.bed()).remove(life);
      in(seizuresBySession, record.alert().getSession().getId()).remove(life);
    }
  }

  public synchronized Incident get(String id) {
    return Optional.ofNullable(byId.get(id))
        .map(this::view)
        .orElseThrow(() -> Refusal.notFound("alert", id));
  }

  /** Newest first, from just before a {@link Incident#cursor}. */
  public synchronized List<Incident> history(
      Optional<String> before, Predicate<Incident> filter, int limit) {
    List<Incident> found = new ArrayList<>();
    Iterator<Life> older =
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

  /** From all of a bed's sessions, oldest first. */
  public synchronized List<Incident> needingAttention(String bed) {
    Set<Life> lives = in(attentionByBed, bed);
    lives.removeIf(life -> !view(life).needsAttention());
    return lives.stream().map(this::view).toList();
  }

  /** A session's ICTAL alerts. */
  synchronized List<Incident> ictal(String session) {
    return seizuresBySession.getOrDefault(session, Set.of()).stream().map(this::view).toList();
  }

  private Incident view(Life life) {
    return reviews.about(life.first, life.latest, life.escalatedMillis);
  }

  private static Set<Life> in(Map<String, Set<Life>> index, String key) {
    return index.computeIfAbsent(key, unused -> new LinkedHashSet<>());
  }
}
