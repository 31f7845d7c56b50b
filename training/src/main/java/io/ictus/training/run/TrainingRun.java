package io.ictus.training.run;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.Sensitivity;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.training.data.Folds;
import io.ictus.training.data.Recording;
import io.ictus.training.score.Figures;
import io.ictus.training.score.Outcome;
import io.ictus.training.score.ScoreSeries;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * Trains a detector and returns it as a bundle. Thresholds and reported figures always come from
 * scores of subjects whom the scoring networks were not trained on.
 *
 * @param leftOut subjects who are held out for measuring the finished model
 * @param folds the number of cross-validation folds that choose the thresholds, after which the
 *     model is trained on all other subjects. With 0, a fifth of those subjects is held out to
 *     choose the thresholds instead.
 */
@API(status = INTERNAL)
public record TrainingRun(String name, Ensemble ensemble, Set<String> leftOut, int folds) {
  private static final int THRESHOLD_SPLIT = 5;

  public TrainingRun {
    leftOut = Set.copyOf(leftOut);
  }

  public ModelBundle on(List<Recording> recordings, Workshop workshop) throws IOException {
    ensemble.check(recordings);
    List<Recording> test = Folds.only(recordings, leftOut);
    List<Recording> trainOn = Folds.without(recordings, test);
    ObjectNode figures = JsonNodeFactory.instance.objectNode();
    ModelBundle model;
    List<ScoreSeries> unseen;
    if (folds == 0) {
      List<List<Recording>> parts =
          Folds.of(
              trainOn, Math.max(2, Math.min(THRESHOLD_SPLIT, Folds.subjectsWithSeizures(trainOn))));
      List<Recording> held = parts.get(parts.size() - 1);
      trainOn = Folds.without(trainOn, held);
      model = ensemble.train(trainOn, workshop, name);
      unseen = workshop.score(model, held, "thresholds");
    } else {
      CrossValidation validation = new CrossValidation(ensemble, recordings, folds, workshop);
      List<Outcome> outcomes = validation.resultOn(recordings, Sensitivity.NORMAL).outcomes();
      figures.set("crossValidation", Figures.of("", outcomes).clipsToJson());
      ObjectNode byMontage = figures.putObject("crossValidationByMontage");
      Figures.byMontage(outcomes).forEach(kind -> byMontage.set(kind.name(), kind.clipsToJson()));
      ObjectNode bySensitivity = figures.putObject("crossValidationBySensitivity");
      for (Sensitivity level : List.of(Sensitivity.LOW, Sensitivity.HIGH)) {
        ObjectNode ofLevel = bySensitivity.putObject(level.toString());
        Figures.byMontage(validation.resultOn(recordings, level).outcomes())
            .forEach(kind -> ofLevel.set(kind.name(), kind.clipsToJson()));
      }
      unseen =
          validation.series().stream()
              .filter(series -> !leftOut.contains(series.recording().subject()))
              .toList();
      model = ensemble.train(trainOn, workshop, name);
    }
    Map<Sensitivity, AlertSettings> settings = Thresholds.choose(unseen, ensemble.pattern());
    AlertSettings normal = requireNonNull(settings.get(Sensitivity.NORMAL));
    if (!test.isEmpty()) {
      figures.set("leftOutSubjects", workshop.measure(model, normal, test, "left-out subjects"));
    }
    ObjectNode training = describe(ensemble, trainOn).put("folds", folds);
    list(
        training,
        "thresholdSubjects",
        unseen.stream().map(ScoreSeries::recording).toList(),
        Recording::subject);
    list(training, "leftOutSubjects", test, Recording::subject);
    return model.with(model.manifest().tuned(normal, settings).described(name, training, figures));
  }

  /** The description of the training data that every manifest includes. */
  static ObjectNode describe(Ensemble ensemble, List<Recording> trainedOn) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    list(json, "datasets", trainedOn, Recording::dataset);
    json.put("simulated", trainedOn.stream().anyMatch(Recording::simulated));
    json.put(
        "seizures", trainedOn.stream().mapToInt(recording -> recording.seizures().size()).sum());
    json.put(
        "hours", Figures.defined(trainedOn.stream().mapToDouble(Recording::seconds).sum() / 3600));
    ensemble.describeIn(json);
    list(json, "subjects", trainedOn, Recording::subject);
    return json;
  }

  private static void list(
      ObjectNode json, String field, List<Recording> recordings, Function<Recording, String> key) {
    recordings.stream().map(key).distinct().sorted().forEach(json.putArray(field)::add);
  }
}
