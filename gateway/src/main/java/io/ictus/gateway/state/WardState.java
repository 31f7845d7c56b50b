package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Refusal;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Assignment;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.Upload;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** All that the gateway knows of beds, sessions and alerts. */
@API(status = INTERNAL)
public final class WardState {
  private static final int MAX_ALERT_RECORDS = 300_000;
  private static final int MAX_UPLOADS = 20_000;
  private static final int MAX_UNMATCHED_REVIEWS = 10_000;

  /** A bed lists its open alerts, and only this many of the cleared ones that need attention. */
  private static final int MAX_CLEARED_LISTED = 20;

  private final AlertLog log;
  private final Reviews reviews = new Reviews();
  private final Incidents incidents;
  private final SessionIndex sessions;
  private final SharedValues shared = new SharedValues();
  private final Map<String, Assignment> assignments = new ConcurrentHashMap<>();
  private final Map<String, Upload> uploads = new LinkedHashMap<>();

  /** The reviews that came before their alert or session, or after it was dropped. */
  private final Deque<Review> unmatched = new ArrayDeque<>();

  public WardState(long alertTopicId) {
    this(alertTopicId, MAX_ALERT_RECORDS, Incidents.MAX_RETAINED, SessionIndex.MAX_ENDED);
  }

  WardState(long alertTopicId, int maxAlertRecords, int maxRetainedAlerts, int maxEndedSessions) {
    log = new AlertLog(alertTopicId, maxAlertRecords);
    incidents = new Incidents(reviews, maxRetainedAlerts);
    sessions = new SessionIndex(maxEndedSessions, reviews::forgetMissed);
  }

  /**
   * Records an alert. The log, which wakes subscribers, is updated last, so that a subscriber can
   * look the alert up as soon as it hears of it.
   */
  public void add(AlertRecord record) {
    Alert alert = record.alert();
    RecordChecks.check(alert);
    sessions.add(record);
    AlertRecord kept =
        new AlertRecord(
            shared.copy(alert, sessionOf(alert).ref()),
            record.partition(),
            record.offset(),
            RecordChecks.clamped(record.millis()));
    incidents.add(kept);
    log.add(kept).ifPresent(incidents::forget);
  }

  /**
   * Records a review, and keeps it for as long as its alert or session. One whose subject stays
   * unknown is dropped, so at a start the stored alerts and sessions must be read first.
   */
  public void add(Review review) {
    Optional<Alert> alert = incidents.lookUp(review.getSubject()).map(Incident::alert);
    reviews.add(
        alert
            .map(one -> shared.copy(review, one.getId(), one.getSession().getId()))
            .orElse(review));
    if (!isMatched(review)) {
      unmatched.add(review);
    }
    if (unmatched.size() > MAX_UNMATCHED_REVIEWS) {
      Review oldest = unmatched.remove();
      if (isMatched(oldest)) {
        return;
      }
      if (isOfMissedSeizure(oldest)) {
        reviews.forgetMissed(oldest.getSession());
      } else {
        reviews.forgetAlert(oldest.getSubject());
      }
    }
  }

  public void assign(String bed, @Nullable Assignment assignment) {
    assignments.compute(bed, (unused, before) -> assignment);
  }

  public Optional<Assignment> assignment(String bed) {
    return Optional.ofNullable(assignments.get(bed));
  }

  public void setUpload(String session, @Nullable Upload upload) {
    synchronized (uploads) {
      uploads.compute(session, (unused, before) -> upload);
      if (uploads.size() > MAX_UPLOADS) {
        uploads.remove(uploads.keySet().iterator().next());
      }
    }
  }

  /** Describes a session, and for an upload also its warnings and why it ended early, if it did. */
  public ObjectNode toJson(SessionView session) {
    ObjectNode json = session.toJson();
    Upload upload;
    synchronized (uploads) {
      upload = uploads.get(session.ref().getId());
    }
    if (upload != null) {
      upload.getWarnings().forEach(json.putArray("warnings")::add);
      upload
          .getFailure()
          .filter(failure -> session.ended())
          .ifPresent(failure -> json.put("failure", failure));
    }
    return json;
  }

  public AlertLog log() {
    return log;
  }

  public Reviews reviews() {
    return reviews;
  }

  public Incidents incidents() {
    return incidents;
  }

  public SessionIndex sessions() {
    return sessions;
  }

  public Bed bed(String name, long nowMillis) {
    return lookUp(name, nowMillis).orElseThrow(() -> Refusal.notFound("bed", name));
  }

  /** Returns every bed, in no particular order. */
  public List<Bed> beds(long nowMillis) {
    return Stream.concat(sessions.beds().stream(), incidents.bedsWithOpenAlerts().stream())
        .distinct()
        .flatMap(name -> lookUp(name, nowMillis).stream())
        .toList();
  }

  /**
   * Returns a session's seizures in order of onset: its ICTAL alerts that were not marked false,
   * and the seizures that reviewers added.
   */
  public List<Seizure> seizures(SessionView session) {
    return seizures(session, Double.NEGATIVE_INFINITY)
        .sorted(Comparator.comparingDouble(seizure -> seizure.event().onsetSeconds()))
        .toList();
  }

  private Optional<Bed> lookUp(String name, long nowMillis) {
    List<Incident> all = incidents.needingAttention(name, MAX_CLEARED_LISTED);
    List<Incident> live =
        all.stream()
            .filter(incident -> incident.alert().getSession().getOrigin() == Origin.LIVE)
            .toList();
    // A live alert must not be shown as part of a replay, nor a replay's alert as live.
    return sessions
        .shown(name)
        .filter(current -> live.isEmpty() || current.ref().getOrigin() == Origin.LIVE)
        .or(
            () ->
                (live.isEmpty() ? all : live)
                    .stream().findFirst().map(incident -> sessionOf(incident.alert())))
        .map(one -> bed(one, one.ref().getOrigin() == Origin.LIVE ? live : all, nowMillis));
  }

  private Bed bed(SessionView session, List<Incident> alerts, long nowMillis) {
    return new Bed(
        session,
        BedState.of(session, alerts, nowMillis),
        alerts,
        burden(session),
        Arrays.stream(sessions.trend(session)).boxed().toList());
  }

  /** An alert may outlast its session, which has then ended. */
  private SessionView sessionOf(Alert alert) {
    SessionRef ref = alert.getSession();
    return sessions
        .lookUp(ref.getId())
        .filter(known -> known.ref().getBed().equals(ref.getBed()))
        .orElseGet(() -> new SessionView(ref, true, (long) alert.getAtSeconds(), 0, 0, null));
  }

  private Stream<Seizure> seizures(SessionView session, double fromSeconds) {
    String id = session.ref().getId();
    return Stream.concat(
        incidents.ictal(id, fromSeconds).stream()
            .flatMap(incident -> Seizure.of(incident, session.seconds()).stream()),
        reviews.missed(id, fromSeconds).stream().map(Seizure::of));
  }

  /** A restarted source starts a new session, so the hour may reach back into earlier ones. */
  private Burden burden(SessionView current) {
    SessionRef ref = current.ref();
    long openedMillis = RecordChecks.openedMillis(ref);
    List<SessionView> inHour = new ArrayList<>(List.of(current));
    if (Sessions.isRealTime(ref)) {
      // A session's length is rounded down, so its last seizure may end a second later.
      long fromMillis = openedMillis + 1000 * (current.seconds() - Burden.HOUR_SECONDS - 1);
      sessions.realTimeSince(ref.getBed(), fromMillis).stream()
          .filter(other -> other.ref().getOrigin() == ref.getOrigin())
          .filter(other -> !other.ref().getId().equals(ref.getId()))
          .forEach(inHour::add);
    }
    List<Seizure> parts = new ArrayList<>();
    for (SessionView session : inHour) {
      long laterMillis = openedMillis - RecordChecks.openedMillis(session.ref());
      double now = current.seconds() + laterMillis / 1000.0;
      double from = now - Burden.HOUR_SECONDS;
      seizures(session, from).forEach(seizure -> seizure.within(from, now).ifPresent(parts::add));
    }
    return Burden.of(parts);
  }

  private boolean isMatched(Review review) {
    return isOfMissedSeizure(review)
        ? sessions.lookUp(review.getSession()).isPresent()
        : incidents.lookUp(review.getSubject()).isPresent();
  }

  private static boolean isOfMissedSeizure(Review review) {
    return review.getKind() == ReviewKind.MISSED_SEIZURE
        || review.getKind() == ReviewKind.WITHDRAWN;
  }
}
