package io.ictus.schemas.stay;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.state.StayChange;
import io.ictus.schemas.state.StayEvent;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What the records of {@code eeg.stays} add up to. Of two that contradict each other the first
 * counts, so every reader agrees on the outcome. Any thread may use it.
 */
@API(status = INTERNAL)
public final class Stays {
  private static final int MAX_DISCHARGED = 10_000;

  private static final class BedHistory {
    final Set<String> stays = new LinkedHashSet<>();
    @Nullable String occupant;
    Boundary vacated = Boundary.NONE;
    long patientLeftMillis = Long.MIN_VALUE;
  }

  private final int maxDischarged;
  private final Map<String, Stay> byId = new LinkedHashMap<>();
  private final Map<String, String> openByPatient = new HashMap<>();
  private final Map<String, BedHistory> beds = new HashMap<>();
  private final Deque<Stay> discharged = new ArrayDeque<>();
  private final ModelOwners models = new ModelOwners();

  public Stays() {
    this(MAX_DISCHARGED);
  }

  Stays(int maxDischarged) {
    this.maxDischarged = maxDischarged;
  }

  /** Whether two codes are the same text, however their accents are encoded. */
  public static boolean isSamePatient(String one, String other) {
    return normalized(one).equals(normalized(other));
  }

  /**
   * Applies the topic's next record, and returns whether it took effect.
   *
   * @param writtenMillis the record's timestamp. No change counts as later than that.
   */
  public synchronized boolean add(StayEvent event, long writtenMillis) {
    if (objection(event).isPresent()) {
      return false;
    }
    Map<String, Long> seconds = new HashMap<>(event.getSeconds());
    seconds.values().removeIf(second -> second < 0);
    Boundary at =
        new Boundary(
            Math.max(0, Math.min(event.getAtMillis(), writtenMillis)), Map.copyOf(seconds));
    switch (event.getChange()) {
      case ADMITTED -> enter(new Stay(event.getStay(), event.getPatient(), List.of()), event, at);
      case MOVED -> enter(leave(event, at), event, at);
      case DISCHARGED -> retire(leave(event, at));
      case REMOVED -> history(event.getBed()).vacated = at;
    }
    return true;
  }

  /** Says why a record would have no effect now, in words that hold no patient's code. */
  public synchronized Optional<String> objection(StayEvent event) {
    String bed = event.getBed();
    if (bed.isEmpty() || event.getStay().isEmpty()) {
      return Optional.of("the bed or the stay is not named");
    }
    Optional<Stay> occupant = in(bed);
    if (event.getChange() == StayChange.DISCHARGED) {
      return unless(
          occupant.filter(stay -> stay.id().equals(event.getStay())).isPresent(),
          "the patient is no longer in " + bed);
    }
    if (occupant.isPresent()) {
      return Optional.of(bed + " has a patient; discharge or move them first");
    }
    if (event.getChange() == StayChange.ADMITTED) {
      return Optional.ofNullable(openByPatient.get(normalized(event.getPatient())))
          .flatMap(this::get)
          .map(stay -> "that patient is in " + stay.bed() + "; move them instead")
          .or(() -> unless(!event.getPatient().isEmpty(), "the patient has no code"))
          .or(() -> unless(!byId.containsKey(event.getStay()), "the stay has begun already"));
    }
    return unless(
        event.getChange() == StayChange.REMOVED
            || get(event.getStay()).filter(Stay::isOpen).isPresent(),
        "the patient has been discharged");
  }

  public synchronized Optional<Stay> get(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  /** Returns the stay of the patient who is in a bed now. */
  public synchronized Optional<Stay> in(String bed) {
    return Optional.ofNullable(beds.get(bed)).map(history -> history.occupant).flatMap(this::get);
  }

  /** Returns the stays of the patients who are in a bed now. */
  public synchronized List<Stay> open() {
    return openByPatient.values().stream().map(this::known).toList();
  }

  /** Returns the open stays and the latest discharged ones, the last admitted first. */
  public synchronized List<Stay> all() {
    List<Stay> all = new ArrayList<>(byId.values());
    Collections.reverse(all);
    return all;
  }

  /** Returns the stays that have been in a bed at any time. */
  public synchronized List<Stay> everIn(String bed) {
    BedHistory history = beds.get(bed);
    return history == null ? List.of() : history.stays.stream().map(this::known).toList();
  }

  /**
   * Returns where a bed's present occupant has been, oldest first and ending with that bed. With no
   * stay, that is the bed since it was last vacated.
   */
  public synchronized List<Placement> placements(String bed) {
    return in(bed)
        .map(Stay::placements)
        .orElseGet(() -> List.of(new Placement(bed, vacated(bed), null)));
  }

  /** Returns when a patient last left a bed, or the bed was removed. */
  public synchronized Boundary vacated(String bed) {
    BedHistory history = beds.get(bed);
    return history == null ? Boundary.NONE : history.vacated;
  }

  /** Returns when a patient last left a bed. A model that was assigned until then was theirs. */
  public synchronized long patientLeftMillis(String bed) {
    BedHistory history = beds.get(bed);
    return history == null ? Long.MIN_VALUE : history.patientLeftMillis;
  }

  /**
   * Returns the bed whose configured model is meant for whoever is in {@code bed} now, if any is.
   *
   * @param configured names the model that is configured for a bed, if it has one of its own
   */
  public synchronized Optional<String> modelBed(
      String bed, Function<String, Optional<String>> configured) {
    return models.bedFor(bed, in(bed).map(stay -> normalized(stay.patient())), configured);
  }

  private void enter(Stay stay, StayEvent event, Boundary at) {
    byId.put(stay.id(), stay.entering(event.getBed(), at));
    openByPatient.put(normalized(stay.patient()), stay.id());
    BedHistory history = history(event.getBed());
    history.occupant = stay.id();
    history.stays.add(stay.id());
  }

  private Stay leave(StayEvent event, Boundary at) {
    Stay stay = known(event.getStay()).leaving(at);
    byId.put(stay.id(), stay);
    openByPatient.remove(normalized(stay.patient()));
    BedHistory history = history(stay.bed());
    history.occupant = null;
    history.vacated = at;
    history.patientLeftMillis = Math.max(history.patientLeftMillis, at.atMillis());
    event.getModels().forEach(name -> models.claim(stay.bed(), name, normalized(stay.patient())));
    return stay;
  }

  private void retire(Stay stay) {
    discharged.add(stay);
    if (discharged.size() > maxDischarged) {
      Stay oldest = discharged.remove();
      byId.remove(oldest.id());
      oldest.placements().forEach(placement -> history(placement.bed()).stays.remove(oldest.id()));
    }
  }

  private Stay known(String id) {
    return get(id).orElseThrow();
  }

  private BedHistory history(String bed) {
    return beds.computeIfAbsent(bed, unused -> new BedHistory());
  }

  private static Optional<String> unless(boolean fine, String objection) {
    return fine ? Optional.empty() : Optional.of(objection);
  }

  private static String normalized(String patient) {
    return Normalizer.normalize(patient, Normalizer.Form.NFC);
  }
}
