package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Refusal;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Assignment;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.state.Export;
import io.ictus.schemas.state.ExportKind;
import io.ictus.schemas.state.StayChange;
import io.ictus.schemas.state.StayEvent;
import io.ictus.schemas.state.Upload;
import io.ictus.schemas.stay.Stay;
import io.ictus.schemas.stay.Stays;
import java.util.ArrayDeque;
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

/** All that the gateway knows of beds, stays, sessions and alerts. */
@API(status = INTERNAL)
public final class WardState {
  private static final int MAX_ALERT_RECORDS = 300_000;
  private static final int MAX_UPLOADS = 20_000;
  private static final int MAX_UNMATCHED_REVIEWS = 10_000;

  private final AlertLog log;
  private final Reviews reviews = new Reviews();
  private final Incidents incidents;
  private final SessionIndex sessions;
  private final Stays stays = new Stays();
  private final Occupancy occupancy;
  private final Beds beds;
  private final Audit audit = new Audit(Audit.MAX_ENTRIES);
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
    occupancy = new Occupancy(stays, sessions);
    beds = new Beds(sessions, incidents, reviews, occupancy);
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
            shared.copy(alert, sessions.of(alert).ref()),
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
    Optional<Double> onset = onsetOf(review, alert);
    Review kept =
        alert.map(one -> shared.copy(review, one.getId(), one.getSession().getId())).orElse(review);
    reviews.add(kept);
    alert
        .map(sessions::of)
        .or(() -> sessions.lookUp(review.getSession()))
        .ifPresent(session -> audit(kept, session, onset.orElse(0.0)));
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

  /** Applies a record of {@code eeg.stays}. One that has no effect is not audited either. */
  public void add(StayEvent event, long writtenMillis) {
    if (stays.add(event, writtenMillis)) {
      audit.add(
          Math.min(event.getAtMillis(), writtenMillis),
          event.getBy(),
          event.getChange().name(),
          event.getBed(),
          event.getChange() == StayChange.REMOVED ? null : event.getStay(),
          null);
    }
  }

  /** Audits an export, once for each stay that it covers. */
  public void add(Export export) {
    String action = export.getKind() == ExportKind.REPORT ? "REPORTED" : "EXPORTED";
    if (export.getStays().isEmpty()) {
      audit.add(export.getAtMillis(), export.getBy(), action, export.getBed(), null, null);
    }
    for (String stay : export.getStays()) {
      audit.add(export.getAtMillis(), export.getBy(), action, export.getBed(), stay, null);
    }
  }

  public void assign(String bed, @Nullable Assignment assignment) {
    assignments.compute(bed, (unused, before) -> assignment);
  }

  /** Returns a bed's assignment, unless it was for a patient who has left. */
  public Optional<Assignment> assignment(String bed) {
    return Optional.ofNullable(assignments.get(bed))
        .filter(assignment -> assignment.getAtMillis() > stays.patientLeftMillis(bed));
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

  public Stays stays() {
    return stays;
  }

  public Occupancy occupancy() {
    return occupancy;
  }

  public Audit audit() {
    return audit;
  }

  public Bed bed(String name, long nowMillis) {
    return lookUp(name, nowMillis).orElseThrow(() -> Refusal.notFound("bed", name));
  }

  /** Returns a bed, unless it has nothing to show. */
  public Optional<Bed> lookUp(String name, long nowMillis) {
    return beds.lookUp(name, nowMillis);
  }

  /** Returns every bed that has something to show, in no particular order. */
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
    return beds.seizures(session, Double.NEGATIVE_INFINITY)
        .sorted(Comparator.comparingDouble(seizure -> seizure.event().onsetSeconds()))
        .toList();
  }

  /** A withdrawal gives no times, so they are those of the seizure that it takes back. */
  private Optional<Double> onsetOf(Review review, Optional<Alert> alert) {
    return alert
        .map(Alert::getOnsetSeconds)
        .or(review::getOnsetSeconds)
        .or(() -> reviews.missedSeizure(review).flatMap(Review::getOnsetSeconds));
  }

  /** A review concerns the stay in which its subject began. Silence begins where the EEG ends. */
  private void audit(Review review, SessionView session, double onsetSeconds) {
    long second = Math.min((long) onsetSeconds, session.seconds() - 1);

    audit.add(
        review.getAtMillis(),
        review.getBy(),
        review.getKind().name(),
        session.ref().getBed(),
        occupancy.stayAt(session, second, review.getAtMillis()).map(Stay::id).orElse(null),
        review.getSubject());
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
