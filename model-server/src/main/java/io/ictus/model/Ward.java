package io.ictus.model;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.stay.Stays;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.FrameSpec;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Decides which models score which bed. Every bed has a seizure detector: the ward's default one,
 * one configured for that bed, or one assigned while running. A bed may also have a seizure
 * predictor; without one, it gets no preictal alerts.
 *
 * <p>Any thread may use a ward, and several {@link Detector}s may share one. The ward owns its
 * scorers. Whoever creates it closes it, once nothing scores with it any more.
 */
@API(status = STABLE)
public final class Ward implements AutoCloseable {
  private static final int BATCH_SECONDS = 10;

  private final BedModels beds;

  /**
   * The name of a replaced model maps to its replacement, so that assignments by that name stay
   * valid.
   */
  private final Map<String, Scorer> detectorsByName = new ConcurrentSkipListMap<>();

  private final List<String> names = new CopyOnWriteArrayList<>();
  private final List<FrameSpec> frames;

  /** Held for reading while a scorer is in use, so that none is closed meanwhile. */
  private final ReadWriteLock inUse = new ReentrantReadWriteLock();

  /**
   * Creates a ward with one detector for every bed, and no prediction. Closing it closes the
   * scorer.
   */
  public Ward(Scorer detector) {
    this(detector, Map.of(), Map.of(), List.of());
  }

  /**
   * Creates a ward with models for individual beds. The collections are copied and may be empty.
   * Closing the ward closes all the scorers; if this constructor throws, the caller must close
   * them.
   *
   * @param detector the detector of every bed that has none of its own
   * @param bedDetectors other detectors, keyed by the name of the bed
   * @param bedPredictors models that were trained to predict seizures, keyed by the name of the
   *     bed. One that was trained on simulated EEG scores only simulated sessions.
   * @param spares detectors that score no bed until {@link #assign} gives them one
   * @throws InvalidInputException if two different detectors have the same model name, or one of
   *     the predictors is a detector
   */
  public Ward(
      Scorer detector,
      Map<String, Scorer> bedDetectors,
      Map<String, Scorer> bedPredictors,
      List<Scorer> spares) {
    for (Scorer predictor : bedPredictors.values()) {
      if (predictor.manifest().predictor() == null) {
        throw new InvalidInputException(
            "model " + predictor.manifest().name() + " is a detector, and cannot predict");
      }
    }
    beds = new BedModels(detector, bedDetectors, bedPredictors, detectorsByName);
    for (Scorer scorer :
        Stream.of(List.of(detector), bedDetectors.values(), spares)
            .flatMap(Collection::stream)
            .toList()) {
      Scorer sameName = detectorsByName.put(scorer.manifest().name(), scorer);
      if (sameName != null && !sameName.equals(scorer)) {
        throw duplicateName(scorer);
      }
    }
    names.addAll(detectorsByName.keySet());
    frames = scorers().flatMap(scorer -> scorer.manifest().frames().stream()).distinct().toList();
  }

  /**
   * Replaces a model from the next batch on, and closes the old one.
   *
   * @throws InvalidInputException if the new model needs frames that are not being built, or has
   *     the name of another detector; nothing is changed then
   */
  @API(status = INTERNAL)
  public synchronized void replace(Scorer old, Scorer next) {
    for (FrameSpec spec : next.manifest().frames()) {
      if (!frames.contains(spec)) {
        throw new InvalidInputException(
            "model %s takes %s frames, which are not being built; that needs a restart"
                .formatted(next.manifest().name(), spec.id()));
      }
    }
    String name = next.manifest().name();
    boolean detects = detectorsByName.containsValue(old);
    if (detects && !detectorsByName.getOrDefault(name, old).equals(old)) {
      throw duplicateName(next);
    }
    if (!awaitIdle()) {
      throw new IllegalStateException("the batch that is being scored does not finish");
    }
    try {
      beds.replace(old, next);
      if (detects) {
        detectorsByName.replaceAll((key, one) -> one.equals(old) ? next : one);
        detectorsByName.put(name, next);
        names.replaceAll(one -> one.equals(old.manifest().name()) ? name : one);
      }
    } finally {
      inUse.writeLock().unlock();
    }
    old.close();
  }

  /** Returns the detector of every bed that has none of its own. The ward still owns it. */
  public Scorer detector() {
    return beds.defaultDetector();
  }

  /**
   * Returns the model names of all detectors, including spares, for use with {@link #assign}. The
   * list is an unmodifiable view, which changes if a model is replaced.
   */
  public List<String> detectorNames() {
    return Collections.unmodifiableList(names);
  }

  /**
   * Returns the detector that the constructor gave to a bed, or else the default one, ignoring any
   * assignment. The ward still owns it.
   */
  public Scorer configuredFor(String bed) {
    return beds.configuredFor(bed);
  }

  /**
   * Assigns a detector to a bed, starting with the next batch that is scored. This does not check
   * that the detector can score the bed's channels.
   *
   * @param model one of {@link #detectorNames}. Null, or an unknown name, returns the bed to the
   *     detector that is {@linkplain #configuredFor configured} for it.
   */
  public void assign(String bed, @Nullable String model) {
    beds.assign(bed, model);
  }

  /** Assigns a detector as of a wall-clock time. It lapses when a patient next leaves the bed. */
  @API(status = INTERNAL)
  public void assign(String bed, @Nullable String model, long atMillis) {
    beds.assign(bed, model, atMillis);
  }

  /** From now on, gives a patient's models to the bed that these stays say the patient is in. */
  @API(status = INTERNAL)
  public void follow(Stays followed) {
    beds.follow(followed);
  }

  /** Names the predictor that the constructor gave to a bed, if it gave one. */
  @API(status = INTERNAL)
  public Optional<String> predictorName(String bed) {
    return beds.configuredPredictorName(bed);
  }

  /** Returns the manifests of the detectors in use now, including spares. */
  @API(status = INTERNAL)
  public List<ModelManifest> detectorManifests() {
    return detectorsByName.values().stream().map(Scorer::manifest).toList();
  }

  /** The frames that any of the models takes. */
  @API(status = INTERNAL)
  public List<FrameSpec> frames() {
    return frames;
  }

  /**
   * Describes, for the user, which beds have a predictor. The others are described as "off", never
   * as "low risk", since they have no forecast at all.
   */
  @API(status = INTERNAL)
  public String describePrediction() {
    String armed =
        beds.armedPredictors().entrySet().stream()
            .map(
                bed ->
                    bed.getKey()
                        + (BedModels.settingsOf(bed.getValue()).simulatedOnly()
                            ? " (simulated sessions only)"
                            : ""))
            .collect(Collectors.joining(", "));
    return armed.isEmpty()
        ? "prediction off"
        : "prediction armed on " + armed + ", and off on other beds";
  }

  /** The models that have fallen back to the CPU on a machine that was meant to use a GPU. */
  @API(status = INTERNAL)
  public List<Scorer> missingGpu() {
    return scorers().filter(Scorer::missesGpu).toList();
  }

  /**
   * Returns the alert policy for a score. Its thresholds are those of the model that produced the
   * score, since the bed may have been assigned another model in the meantime.
   */
  @API(status = INTERNAL)
  public AlertPolicy policy(Score score) {
    return new AlertPolicy(
        detectorsByName
            .getOrDefault(score.getModel(), beds.detectorFor(score.getSession().getBed()))
            .manifest()
            .policy(),
        beds.predictorFor(score.getSession())
            .map(predictor -> BedModels.settingsOf(predictor).policy())
            .orElse(null));
  }

  /**
   * Throws {@link InvalidInputException} unless the frame has every image that its bed's models
   * take.
   */
  @API(status = INTERNAL)
  public void check(Frame frame) {
    beds.detectorFor(frame).check(frame);
    beds.predictorFor(frame).ifPresent(predictor -> predictor.check(frame));
  }

  /**
   * Checks that a bed's configured detector, and its predictor if it has one, can score a source of
   * this format. A detector given by {@link #assign} is not checked separately. On a bed that has
   * had a patient admitted, it is enough that one detector which the bed may fall back on can.
   *
   * @throws InvalidInputException if the frames of the ward's models cannot be built from these
   *     channels, or the channels lack the derivations that the bed's models need
   */
  public void check(String bed, SignalFormat format) {
    var unused = new SignalPath(format, frames());
    // The check above covers the frames of all models together, and can accept a source that this
    // bed's own models cannot score.
    beds.check(bed, format);
  }

  /** Scores frames in one batch for each model, keeping their order. */
  @API(status = INTERNAL)
  public List<Score> score(List<Frame> frames) {
    Score[] scores = new Score[frames.size()];
    inUse.readLock().lock();
    try {
      inBatches(
          frames, frame -> Optional.of(beds.detectorFor(frame)), (i, score) -> scores[i] = score);
      inBatches(
          frames,
          beds::predictorFor,
          (i, score) -> score.getPrediction().ifPresent(scores[i]::setPrediction));
    } finally {
      inUse.readLock().unlock();
    }
    return List.of(scores);
  }

  /**
   * Waits for any batch that is being scored, and closes all the scorers. If the batch takes over
   * 10 s, they stay open. Finish every {@link Detector} first.
   */
  @Override
  public void close() {
    if (awaitIdle()) {
      try {
        scorers().forEach(Scorer::close);
      } finally {
        inUse.writeLock().unlock();
      }
    }
  }

  /** Takes the lock for writing, unless a thread has hung while scoring. */
  private boolean awaitIdle() {
    boolean interrupted = Thread.interrupted();
    try {
      return inUse.writeLock().tryLock(BATCH_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      interrupted = true;
      return false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void inBatches(
      List<Frame> frames,
      Function<Frame, Optional<Scorer>> choice,
      BiConsumer<Integer, Score> results) {
    IntStream.range(0, frames.size())
        .boxed()
        .collect(Collectors.groupingBy(i -> choice.apply(frames.get(i))))
        .forEach(
            (scorer, indices) -> {
              List<Score> scores =
                  scorer
                      .map(chosen -> chosen.score(indices.stream().map(frames::get).toList()))
                      .orElse(List.of());
              for (int i = 0; i < scores.size(); i++) {
                results.accept(indices.get(i), scores.get(i));
              }
            });
  }

  private Stream<Scorer> scorers() {
    return Stream.concat(detectorsByName.values().stream(), beds.predictors().stream()).distinct();
  }

  private static InvalidInputException duplicateName(Scorer scorer) {
    return new InvalidInputException(
        "two models are called \""
            + scorer.manifest().name()
            + "\"; alerts could not tell them apart");
  }
}
