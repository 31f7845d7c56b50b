package io.ictus.model;

import static java.util.Objects.requireNonNull;

import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.stay.Stay;
import io.ictus.schemas.stay.Stays;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says whose models a bed gets: from what was configured, what was assigned, and who is in the bed.
 * Any thread may use it.
 */
final class BedModels {
  private record Assigned(String model, long atMillis) {}

  private final Map<String, Scorer> bedDetectors;
  private final Map<String, Scorer> bedPredictors;
  private final Map<String, Scorer> detectorsByName;
  private final Map<String, Assigned> assigned = new ConcurrentHashMap<>();
  private volatile Scorer detector;
  private volatile Stays stays = new Stays();

  /** Copies the maps by bed. The one by name stays the caller's, who keeps it up to date. */
  BedModels(
      Scorer detector,
      Map<String, Scorer> bedDetectors,
      Map<String, Scorer> bedPredictors,
      Map<String, Scorer> detectorsByName) {
    this.detector = detector;
    this.bedDetectors = new ConcurrentHashMap<>(bedDetectors);
    this.bedPredictors = new ConcurrentSkipListMap<>(bedPredictors);
    this.detectorsByName = detectorsByName;
    // The default detector is no bed's own, and must not displace one that a patient brings.
    this.bedDetectors.values().removeIf(detector::equals);
  }

  static ModelManifest.Predictor settingsOf(Scorer predictor) {
    return requireNonNull(predictor.manifest().predictor());
  }

  Scorer defaultDetector() {
    return detector;
  }

  Scorer configuredFor(String bed) {
    return bedDetectors.getOrDefault(bed, detector);
  }

  Optional<String> configuredPredictorName(String bed) {
    return nameOf(bedPredictors, bed);
  }

  Collection<Scorer> predictors() {
    return bedPredictors.values();
  }

  /** Returns the predictors by the beds that their patients are in now. */
  SortedMap<String, Scorer> armedPredictors() {
    SortedMap<String, Scorer> armed = new TreeMap<>();
    Stream.concat(bedPredictors.keySet().stream(), stays.open().stream().map(Stay::bed))
        .forEach(bed -> occupantsOwn(bedPredictors, bed).ifPresent(one -> armed.put(bed, one)));
    return armed;
  }

  void follow(Stays followed) {
    stays = followed;
  }

  void assign(String bed, @Nullable String model) {
    assign(bed, model, Math.max(System.currentTimeMillis(), stays.patientLeftMillis(bed) + 1));
  }

  void assign(String bed, @Nullable String model, long atMillis) {
    assigned.compute(bed, (unused, before) -> model == null ? null : new Assigned(model, atMillis));
  }

  synchronized void replace(Scorer old, Scorer next) {
    detector = detector.equals(old) ? next : detector;
    Stream.of(bedDetectors, bedPredictors)
        .forEach(byBed -> byBed.replaceAll((bed, one) -> one.equals(old) ? next : one));
  }

  /** Returns the detector that is meant for whoever is in a bed, whatever its channels. */
  Scorer detectorFor(String bed) {
    return Optional.ofNullable(assigned.get(bed))
        .filter(one -> one.atMillis() > stays.patientLeftMillis(bed))
        .map(one -> detectorsByName.get(one.model()))
        .or(() -> occupantsOwn(bedDetectors, bed))
        .orElse(detector);
  }

  Scorer detectorFor(Frame frame) {
    String bed = frame.getSession().getBed();
    return hasHadPatient(bed) ? firstThatPasses(bed, one -> one.check(frame)) : detectorFor(bed);
  }

  Optional<Scorer> predictorFor(SessionRef session) {
    return occupantsOwn(bedPredictors, session.getBed())
        .filter(one -> session.getOrigin() == Origin.SIMULATED || !settingsOf(one).simulatedOnly());
  }

  /** A predictor that cannot score the bed that its patient is in must not stop detection. */
  Optional<Scorer> predictorFor(Frame frame) {
    boolean optional = hasHadPatient(frame.getSession().getBed());
    return predictorFor(frame.getSession())
        .filter(predictor -> !optional || passes(predictor, one -> one.check(frame)));
  }

  /** Throws {@link InvalidInputException} if the bed's models would refuse such a source. */
  void check(String bed, SignalFormat format) {
    Consumer<Scorer> check = one -> SignalPath.check(format, one.manifest().frames());
    if (hasHadPatient(bed)) {
      check.accept(firstThatPasses(bed, check));
    } else {
      check.accept(configuredFor(bed));
      Optional.ofNullable(bedPredictors.get(bed)).ifPresent(check);
    }
  }

  /**
   * A change of occupant must not leave a bed with a detector that cannot score its channels, so
   * such a bed falls back on the default one, and then on the one that it was configured with.
   */
  private Scorer firstThatPasses(String bed, Consumer<Scorer> check) {
    Scorer wanted = detectorFor(bed);
    return Stream.of(wanted, detector, configuredFor(bed))
        .filter(one -> passes(one, check))
        .findFirst()
        .orElse(wanted);
  }

  /** Returns the configured model that is meant for whoever is in a bed now. */
  private Optional<Scorer> occupantsOwn(Map<String, Scorer> byBed, String bed) {
    return stays.modelBed(bed, other -> nameOf(byBed, other)).map(byBed::get);
  }

  private boolean hasHadPatient(String bed) {
    return stays.in(bed).isPresent() || stays.patientLeftMillis(bed) > Long.MIN_VALUE;
  }

  private static boolean passes(Scorer scorer, Consumer<Scorer> check) {
    try {
      check.accept(scorer);
      return true;
    } catch (InvalidInputException e) {
      return false;
    }
  }

  private static Optional<String> nameOf(Map<String, Scorer> byBed, String bed) {
    return Optional.ofNullable(byBed.get(bed)).map(scorer -> scorer.manifest().name());
  }
}
