package io.ictus.model.server;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.alert.Occupant;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.stay.Boundary;
import io.ictus.schemas.stay.Placement;
import io.ictus.schemas.stay.Stay;
import io.ictus.schemas.stay.Stays;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * Who is in each bed, and the seizures that they have lately had, from {@code eeg.stays} and {@code
 * eeg.alerts}. A patient's beds may belong to different tasks, so no task's own state has this. Any
 * thread may use it.
 */
@API(status = INTERNAL)
public final class Occupants {
  /** This is well over the hour that status epilepticus looks back. */
  static final Duration MEMORY = Duration.ofHours(2);

  /** An alert lasts at least 20 s by default, so an hour holds fewer. */
  private static final int MAX_SEIZURES_PER_BED = 256;

  private record Cleared(Alert alert, long writtenMillis) {}

  private final Stays stays = new Stays();
  private final Map<String, Deque<Cleared>> seizures = new HashMap<>();

  /** Returns the stays, to which the caller adds the records of {@code eeg.stays}. */
  public Stays stays() {
    return stays;
  }

  /** Takes a record of {@code eeg.alerts}. */
  public synchronized void add(Alert alert, long writtenMillis) {
    if (alert.getKind() != AlertKind.ICTAL
        || alert.getPhase() != AlertPhase.CLEARED
        || !Sessions.isRealTime(alert.getSession())) {
      return;
    }
    long oldest = Math.max(0, writtenMillis) - MEMORY.toMillis();
    seizures.values().removeIf(onBed -> onBed.getLast().writtenMillis() < oldest);
    Deque<Cleared> onBed =
        seizures.computeIfAbsent(alert.getSession().getBed(), unused -> new ArrayDeque<>());
    onBed.add(new Cleared(alert, Math.max(0, writtenMillis)));
    if (onBed.size() > MAX_SEIZURES_PER_BED || onBed.getFirst().writtenMillis() < oldest) {
      onBed.removeFirst();
    }
  }

  /**
   * Returns whose window a score is. That is empty for a replay, on a bed that no patient was ever
   * admitted to, and for EEG that is scored late, after its patient has left.
   */
  public Optional<Occupant> of(Score score) {
    SessionRef session = score.getSession();
    Optional<Stay> stay = stays.in(session.getBed());
    Boundary arrival =
        stay.map(one -> one.latest().from()).orElseGet(() -> stays.vacated(session.getBed()));
    long from = arrival.secondIn(session.getId(), Long.MAX_VALUE);
    if (!Sessions.isRealTime(session)
        || score.getLast()
        || arrival.equals(Boundary.NONE)
        || score.getEndSecond() <= from) {
      return Optional.empty();
    }
    return Optional.of(new Occupant(from, stay.map(one -> earlier(score, one)).orElse(List.of())));
  }

  private synchronized List<Occupant.Seizure> earlier(Score score, Stay stay) {
    SessionRef session = score.getSession();
    List<Occupant.Seizure> found = new ArrayList<>();
    for (Placement placement : stay.placements()) {
      for (Cleared seizure : seizures.getOrDefault(placement.bed(), new ArrayDeque<>(0))) {
        SessionRef other = seizure.alert().getSession();
        boolean own = placement.until() == null && other.getId().equals(session.getId());
        if (!own && other.getOrigin() == session.getOrigin()) {
          place(seizure, placement, score).ifPresent(found::add);
        }
      }
    }
    return found;
  }

  /** Cuts a seizure to a placement and the recent past, and gives it in the score's seconds. */
  private static Optional<Occupant.Seizure> place(
      Cleared seizure, Placement placement, Score score) {
    Alert alert = seizure.alert();
    String id = alert.getSession().getId();
    double shift =
        ((double) alert.getSession().getOpenedAtMillis() - score.getSession().getOpenedAtMillis())
            / 1000;
    double first = (double) placement.fromSecond(id, seizure.writtenMillis());
    double last = (double) placement.toSecond(id, seizure.writtenMillis());
    double now = (double) score.getEndSecond();
    double onset =
        Math.max(shift + Math.max(alert.getOnsetSeconds(), first), now - MEMORY.toSeconds());
    double end = Math.min(shift + Math.min(alert.getEndSeconds().orElse(0.0), last), now);
    return onset < end
        ? Optional.of(
            new Occupant.Seizure(
                Math.round(onset),
                Math.round(end),
                alert.getReason().equals(Optional.of(ClearReason.SESSION_ENDED))))
        : Optional.empty();
  }
}
