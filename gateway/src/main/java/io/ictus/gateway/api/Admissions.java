package io.ictus.gateway.api;

import io.ictus.gateway.Models;
import io.ictus.gateway.Refusal;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.Incident;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.WardState;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Assignment;
import io.ictus.schemas.event.Prediction;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.state.StayChange;
import io.ictus.schemas.state.StayEvent;
import io.ictus.schemas.stay.Stay;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Admits, moves and discharges patients. Each change is written to {@code eeg.stays} and then
 * looked for in the state, since another gateway's may have come first and contradict it.
 */
record Admissions(WardState ward, Follower follower, Models models, SilentSessions silent) {
  Stay admit(String bed, String patient, String by) throws InterruptedException {
    long now = System.currentTimeMillis();
    return change(
        new StayEvent(
            UUID.randomUUID().toString(),
            StayChange.ADMITTED,
            patient,
            bed,
            by,
            now,
            ward.occupancy().entering(bed, now),
            List.of()),
        stay -> true);
  }

  /** The patient's assigned model follows them. If they have none, the new bed keeps its own. */
  Stay move(Stay stay, String bed, String by) throws InterruptedException {
    if (bed.equals(stay.bed())) {
      throw Refusal.conflict("the patient is in " + bed + " already");
    }
    long now = System.currentTimeMillis();
    Optional<Assignment> assignment = ward.assignment(stay.bed());
    Map<String, Long> seconds = new HashMap<>(ward.occupancy().leaving(stay.bed(), now));
    seconds.putAll(ward.occupancy().entering(bed, now));
    Stay moved =
        change(
            new StayEvent(
                stay.id(), StayChange.MOVED, "", bed, by, now, seconds, modelsOf(stay.bed())),
            after -> after.isOpen() && after.bed().equals(bed));
    if (assignment.isPresent()) {
      follower.write(
          Topic.ASSIGNMENTS,
          bed,
          new Assignment(
              assignment.get().getModel(),
              assignment.get().getBy(),
              BedRoutes.assignedAt(ward, bed)));
    }
    vacate(stay.bed(), assignment.isPresent());
    return moved;
  }

  void discharge(Stay stay, String by) throws InterruptedException {
    long now = System.currentTimeMillis();
    String bed = stay.bed();
    boolean assigned = ward.assignment(bed).isPresent();
    change(
        new StayEvent(
            stay.id(),
            StayChange.DISCHARGED,
            "",
            bed,
            by,
            now,
            ward.occupancy().leaving(bed, now),
            modelsOf(bed)),
        after -> !after.isOpen());
    vacate(bed, assigned);
  }

  /** Takes a bed that has no patient and no EEG off the page. Its models stay as they are. */
  void remove(String bed, String by) throws InterruptedException {
    long now = System.currentTimeMillis();
    if (ward.bed(bed, now).alerts().stream().anyMatch(Admissions::isUnseenSeizure)) {
      throw Refusal.conflict(bed + " has a seizure that no one has acknowledged");
    }
    StayEvent event =
        new StayEvent(
            UUID.randomUUID().toString(),
            StayChange.REMOVED,
            "",
            bed,
            by,
            now,
            ward.occupancy().leaving(bed, now),
            List.of());
    refuse(ward.stays().objection(event));
    List<SessionView> open = openOn(bed);
    refuse(open.stream().flatMap(session -> silent.objection(session).stream()).findFirst());
    for (SessionView session : open) {
      silent.end(session);
    }
    follower.write(Topic.STAYS, event.getStay(), event);
  }

  private Stay change(StayEvent event, Predicate<Stay> tookEffect) throws InterruptedException {
    refuse(ward.stays().objection(event));
    follower.write(Topic.STAYS, event.getStay(), event);
    return ward.stays()
        .get(event.getStay())
        .filter(tookEffect)
        .orElseThrow(
            () ->
                Refusal.conflict(
                    ward.stays().objection(event).orElse("someone else's change came first")));
  }

  /**
   * Ends the sessions of a patient who was unplugged before leaving. The assignment has lapsed
   * already, and is deleted for model servers that do not read stays.
   */
  private void vacate(String bed, boolean assigned) throws InterruptedException {
    if (assigned) {
      follower.write(Topic.ASSIGNMENTS, bed, null);
    }
    for (SessionView session : openOn(bed)) {
      if (Sessions.isRealTime(session.ref())) {
        silent.endIfSilent(session);
      }
    }
  }

  /** The scores are asked too, since the model servers may have options that this process lacks. */
  private List<String> modelsOf(String bed) {
    Stream<String> scored =
        ward.sessions().on(bed).stream()
            .flatMap(session -> Stream.ofNullable(session.latest()))
            .flatMap(Admissions::modelsOf);
    return Stream.of(
            models.ownDetector(bed).stream(), models.predictorFor().apply(bed).stream(), scored)
        .flatMap(names -> names)
        .filter(name -> !name.equals(models.defaultDetector()))
        .distinct()
        .toList();
  }

  private static Stream<String> modelsOf(Score score) {
    return Stream.concat(
        Stream.of(score.getModel()), score.getPrediction().map(Prediction::getModel).stream());
  }

  private List<SessionView> openOn(String bed) {
    return ward.sessions().on(bed).stream().filter(session -> !session.ended()).toList();
  }

  private static boolean isUnseenSeizure(Incident incident) {
    return Sessions.isRealTime(incident.alert().getSession())
        && incident.alert().getPriority() == Priority.HIGH
        && incident.acknowledgement() == null;
  }

  private static void refuse(Optional<String> objection) {
    if (objection.isPresent()) {
      throw Refusal.conflict(objection.get());
    }
  }
}
