package io.ictus.model;

import static java.util.Objects.requireNonNull;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.frame.FrameSpec;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which models score which bed: one detector for all, other detectors for some, and a predictor for
 * those that have one armed. One thread at a time may score; any may ask for the rest.
 */
public final class Ward implements AutoCloseable {
  private final Scorer detector;
  private final Map<String, Scorer> bedDetectors;
  private final Map<String, Scorer> bedPredictors;

  /** One model for every bed, and prediction off. */
  public Ward(Scorer detector) {
    this(detector, Map.of(), Map.of());
  }

  /** The maps go by bed. Closing the ward closes all its scorers. */
  public Ward(
      Scorer detector, Map<String, Scorer> bedDetectors, Map<String, Scorer> bedPredictors) {
    this.detector = detector;
    this.bedDetectors = Map.copyOf(bedDetectors);
    this.bedPredictors = new TreeMap<>(bedPredictors);
  }

  /** The model of every bed that has none of its own. */
  public Scorer detector() {
    return detector;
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

  public AlertPolicy policy(SessionRef session) {
    return new AlertPolicy(
        detectorFor(session).manifest().policy(),
        predictorFor(session).map(predictor -> settingsOf(predictor).policy()).orElse(null));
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
    return bedDetectors.getOrDefault(session.getBed(), detector);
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
    return Stream.of(List.of(detector), bedDetectors.values(), bedPredictors.values())
        .flatMap(Collection::stream);
  }
}
