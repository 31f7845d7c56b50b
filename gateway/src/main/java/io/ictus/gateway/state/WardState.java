package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Assignment;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.Upload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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
  private static final int ALERTS_PER_PARTITION = 50_000;

  private final AlertLog log;
  private final Reviews reviews = new Reviews();
  private final Incidents incidents = new Incidents(reviews);
  private final SessionIndex sessions = new SessionIndex();
  private final Map<String, Assignment> assignments = new ConcurrentHashMap<>();

  private final Map<String, Upload> uploads = new ConcurrentHashMap<>();

  public WardState(long alertTopicId) {
    log = new AlertLog(alertTopicId, ALERTS_PER_PARTITION);
  }

  /**
   * Records an alert. The log, which wakes subscribers, is updated last, so that a subscriber can
   * look the alert up as soon as it hears of it.
   */
  public void add(AlertRecord record) {
    sessions.add(record);
    incidents.add(record);
    log.add(record).ifPresent(incidents::forget);
  }

  public void assign(String bed, @Nullable Assignment assignment) {
    assignments.compute(bed, (unused, before) -> assignment);
  }

  public Optional<Assignment> assignment(String bed) {
    return Optional.ofNullable(assignments.get(bed));
  }

  public void setUpload(String session, @Nullable Upload upload) {
    uploads.compute(session, (unused, before) -> upload);
  }

  /** Describes a session, and for an upload also its warnings and why it ended early, if it did. */
  public ObjectNode toJson(SessionView session) {
    ObjectNode json = session.toJson();
    Upload upload = uploads.get(session.ref().getId());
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
    SessionView current = sessions.current(name);
    List<Incident> all = incidents.needingAttention(name);
    List<Incident> live =
        all.stream()
            .filter(incident -> incident.alert().getSession().getOrigin() == Origin.LIVE)
            .toList();
    // A live alert must not be shown as part of a replay, nor a replay's alert as live.
    SessionView session =
        live.isEmpty() || current.ref().getOrigin() == Origin.LIVE
            ? current
            : sessions.get(live.get(0).alert().getSession().getId());
    List<Incident> alerts = session.ref().getOrigin() == Origin.LIVE ? live : all;
    return new Bed(
        session,
        BedState.of(session, alerts, nowMillis),
        alerts,
        burden(session),
        Arrays.stream(sessions.trend(session)).boxed().toList());
  }

  /**
   * Returns a session's seizures in order of onset: its ICTAL alerts that were not marked false,
   * and the seizures that reviewers added.
   */
  public List<Seizure> seizures(SessionView session) {
    String id = session.ref().getId();
    return Stream.concat(
            incidents.ictal(id).stream()
                .flatMap(incident -> Seizure.of(incident, session.seconds()).stream()),
            reviews.missed(id).stream().map(Seizure::of))
        .sorted(Comparator.comparingDouble(seizure -> seizure.event().onsetSeconds()))
        .toList();
  }

  /** A restarted source starts a new session, so the hour may reach back into earlier ones. */
  private Burden burden(SessionView current) {
    SessionRef ref = current.ref();
    List<Seizure> parts = new ArrayList<>();
    for (SessionView session : sessions.on(ref.getBed())) {
      SessionRef other = session.ref();
      if (other.getId().equals(ref.getId())
          || (Sessions.isRealTime(ref)
              && Sessions.isRealTime(other)
              && other.getOrigin() == ref.getOrigin())) {
        double now =
            current.seconds() + (ref.getOpenedAtMillis() - other.getOpenedAtMillis()) / 1000.0;
        seizures(session)
            .forEach(
                seizure -> seizure.within(now - Burden.HOUR_SECONDS, now).ifPresent(parts::add));
      }
    }
    return Burden.of(parts);
  }
}
