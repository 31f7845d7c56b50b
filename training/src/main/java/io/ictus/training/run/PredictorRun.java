package io.ictus.training.run;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.alert.PreictalSettings;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.Recording;
import io.ictus.training.data.States;
import io.ictus.training.data.Timeline;
import io.ictus.training.example.StateSampler;
import io.ictus.training.score.PredictionScore;
import io.ictus.training.score.ScoreSeries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.apiguardian.api.API;

/**
 * Trains a predictor on one patient's first seizures, and tests on the later ones whether it beats
 * chance. Its alert settings are given in advance and are not tuned.
 */
@API(status = INTERNAL)
public record PredictorRun(
    String name, Ensemble ensemble, States states, PreictalSettings settings) {
  private static final String TRAINED_UNTIL = "trainedUntil";

  public ModelBundle on(Timeline timeline, int firstSeizures, Workshop workshop)
      throws IOException {
    requireDates(timeline);
    ensemble.check(timeline.recordings());
    List<Recording> earlier = timeline.upToSeizure(firstSeizures);
    boolean simulated = earlier.stream().anyMatch(Recording::simulated);
    Recording last = earlier.get(earlier.size() - 1);
    ObjectNode training =
        TrainingRun.describe(ensemble, earlier).put(TRAINED_UNTIL, String.valueOf(last.start()));
    ModelBundle model =
        ensemble.train(
            spec -> new StateSampler(states, timeline, earlier, spec),
            null,
            new ModelManifest.Predictor(settings, false, simulated),
            workshop,
            name);
    model = model.with(model.manifest().described(name, training, training.objectNode()));
    try (Scorer scorer = Scorer.load(model, List.of(Provider.CPU))) {
      PredictionScore score =
          evaluate(scorer, timeline, workshop.progress().apply("later recordings: scoring"));
      JsonNode figures = JsonNodeFactory.instance.objectNode().set("laterSeizures", score.toJson());
      return model.with(
          model
              .manifest()
              .described(name, training, figures)
              .as(new ModelManifest.Predictor(settings, score.beatsChance(), simulated)));
    }
  }

  /**
   * Scores the recordings that start after those the predictor was trained on, as one session with
   * gaps, so that a warning and its refractory time carry over from file to file.
   */
  public static PredictionScore evaluate(
      Scorer predictor, Timeline timeline, DoubleConsumer progress) throws IOException {
    requireDates(timeline);
    ModelManifest manifest = predictor.manifest();
    PreictalSettings settings = requireNonNull(manifest.predictor()).policy();
    String trainedUntil = manifest.training().path(TRAINED_UNTIL).asText();
    List<Recording> later =
        timeline.recordings().stream()
            .filter(recording -> String.valueOf(recording.start()).compareTo(trainedUntil) > 0)
            .toList();
    AlertPolicy policy = new AlertPolicy(manifest.policy(), settings);
    AlertingState state = AlertPolicy.newState();
    List<Double> alarms = new ArrayList<>();
    ScoreSeries.stream(
        later,
        predictor,
        progress,
        (recording, score) -> {
          score.setEndSecond(score.getEndSecond() + (long) timeline.spanOf(recording).from());
          // On a bed, the ictal score comes from the detector, so the predictor's own is ignored.
          score.setIctal(0);
          policy.apply(state, score).stream()
              .filter(
                  alert ->
                      alert.getKind() == AlertKind.PREICTAL
                          && alert.getPhase() == AlertPhase.RAISED)
              .forEach(alert -> alarms.add(alert.getAtSeconds()));
        });
    return PredictionScore.of(
        alarms, timeline.seizures(), later.stream().map(timeline::spanOf).toList(), settings);
  }

  private static void requireDates(Timeline timeline) {
    if (!timeline.isDated()) {
      throw new InvalidInputException(
          "prediction needs each recording's true start time, and these are missing or overlap");
    }
  }
}
