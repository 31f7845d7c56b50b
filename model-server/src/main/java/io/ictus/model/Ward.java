package io.ictus.model;

import static java.util.Objects.requireNonNull;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which models score which bed: one detector for all, other detectors for some, and a predictor for
 * those that have one armed. One thread at a time may score; any may ask for the rest.
 */
public final class Ward implements AutoCloseable {
  private final Scorer detector;
  private final Map<String, Scorer> bedDetectors;
  private final Map<String, Scorer> bedPredictors;
  private final Map<String, Scorer> detectorsByName = new TreeMap<>();
  private final Map<String, String> assigned = new ConcurrentHashMap<>();

  /** One model for every bed, and prediction off. */
  public Ward(Scorer detector) {
    this(detector, Map.of(), Map.of(), List.of());
  }

  /**
   * The maps go by bed. Closing the ward closes all its scorers.
   *
   * @param spares detectors that score no bed until one is assigned to them
   */
  public Ward(
      Scorer detector,
      Map<String, Scorer> bedDetectors,
      Map<String, Scorer> bedPredictors,
      List<Scorer> spares) {
    this.detector = detector;
    this.bedDetectors = Map.copyOf(bedDetectors);
    this.bedPredictors = new TreeMap<>(bedPredictors);
    for (Scorer scorer :
        Stream.of(List.of(detector), bedDetectors.values(), spares)
            .flatMap(Collection::stream)
            .toList()) {
      Scorer namesake = detectorsByName.put(scorer.manifest().name(), scorer);
      if (namesake != null && !namesake.equals(scorer)) {
        throw new InvalidInputException(
            "two models are called \""
                + scorer.manifest().name()
                + "\"; alerts could not tell them apart");
      }
    }
  }

  /** The model of every bed that has none of its own. */
  public Scorer detector() {
    return detector;
  }

  /** The names that {@link #assign} knows. */
  public List<String> detectorNames() {
    return List.copyOf(detectorsByName.keySet());
  }

  /** The detector that a bed has unless another is assigned to it. */
  public Scorer configuredFor(String bed) {
    return bedDetectors.getOrDefault(bed, detector);
  }

  /**
   * Gives a bed another detector from its next window on. Null, or an unknown name, undoes that.
   */
  public void assign(String bed, @Nullable String model) {
    assigned.compute(bed, (unused, before) -> model);
  }

  /** The frames that any of the models takes. */
  public List<FrameSpec> frames() {
    return scorers().flatMap(scorer -> scorer.manifest().frames().stream()).distinct().toList();
  }

  /** Never "low risk": a bed without a predictor has no forecast at all. */
  public String describePrediction() {
    String armed =
        bedPredictors.entrySet().stream()
            .map(
                bed ->
                    bed.getKey()
                        + (settingsOf(bed.getValue()).simulatedOnly()
                            ? " (simulated sessions only)"
                            : ""))
            .collect(Collectors.joining(", "));
    return armed.isEmpty()
        ? "prediction off"
        : "prediction armed on " + armed + ", and off on other beds";
  }

  /** Goes by the model that gave the score, since the bed may have been given another since. */
  public AlertPolicy policy(Score score) {
    return new AlertPolicy(
        detectorsByName
            .getOrDefault(score.getModel(), detectorFor(score.getSession()))
            .manifest()
            .policy(),
        predictorFor(score.getSession())
            .map(predictor -> settingsOf(predictor).policy())
            .orElse(null));
  }

  /** Throws {@link InvalidInputException} unless the frame has what its bed's models take. */
  public void check(Frame frame) {
    detectorFor(frame.getSession()).check(frame);
    predictorFor(frame.getSession()).ifPresent(predictor -> predictor.check(frame));
  }

  /** Scores frames in one batch for each model, keeping their order. */
  public List<Score> score(List<Frame> frames) {
    Score[] scores = new Score[frames.size()];
    inBatches(
        frames, session -> Optional.of(detectorFor(session)), (i, score) -> scores[i] = score);
    inBatches(
        frames,
        this::predictorFor,
        (i, score) -> score.getPrediction().ifPresent(scores[i]::setPrediction));
    return List.of(scores);
  }

  @Override
  public void close() {
    scorers().forEach(Scorer::close);
  }

  private static void inBatches(
      List<Frame> frames,
      Function<SessionRef, Optional<Scorer>> choice,
      BiConsumer<Integer, Score> results) {
    IntStream.range(0, frames.size())
        .boxed()
        .collect(Collectors.groupingBy(i -> choice.apply(frames.get(i).getSession())))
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

  private Scorer detectorFor(SessionRef session) {
    return detectorsByName.getOrDefault(
        assigned.getOrDefault(session.getBed(), ""), configuredFor(session.getBed()));
  }

  private Optional<Scorer> predictorFor(SessionRef session) {
    return Optional.ofNullable(bedPredictors.get(session.getBed()))
        .filter(
            predictor ->
                session.getOrigin() == Origin.SIMULATED || !settingsOf(predictor).simulatedOnly());
  }

  private static ModelManifest.Predictor settingsOf(Scorer predictor) {
    return requireNonNull(predictor.manifest().predictor());
  }

  private Stream<Scorer> scorers() {
    return Stream.concat(detectorsByName.values().stream(), bedPredictors.values().stream());
  }
}
