package io.ictus.training.run;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.Sensitivity;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.Folds;
import io.ictus.training.data.Recording;
import io.ictus.training.score.Outcome;
import io.ictus.training.score.ScoreSeries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Scores every subject with networks that were trained without them, and alerts with thresholds
 * chosen on the scores of the other folds' subjects.
 */
@API(status = INTERNAL)
public final class CrossValidation {
  private record Fold(ModelBundle model, List<Recording> trainedOn, List<ScoreSeries> held) {}

  /** Scores, and the alerts that they gave. */
  public record Result(List<ScoreSeries> series, List<Outcome> outcomes) {}

  private final Workshop workshop;
  private final List<Fold> folds = new ArrayList<>();

  /** Trains and scores each fold. Networks that are already in the workshop's folder are reused. */
  public CrossValidation(
      Ensemble ensemble, List<Recording> recordings, int count, Workshop workshop)
      throws IOException {
    if (count < 2) {
      throw new InvalidInputException("cross-validation needs at least 2 folds");
    }
    this.workshop = workshop;
    ensemble.check(recordings);
    for (List<Recording> held : Folds.of(recordings, count)) {
      String stage = "fold " + (folds.size() + 1) + " of " + count;
      List<Recording> others = Folds.without(recordings, held);
      ModelBundle model = ensemble.train(others, workshop, stage);
      folds.add(new Fold(model, others, workshop.score(model, held, stage)));
    }
  }

  /** The held-out scores of all recordings. */
  public List<ScoreSeries> series() {
    return folds.stream().flatMap(fold -> fold.held().stream()).toList();
  }

  /**
   * Scores any recordings, each with the model of the first fold that was trained without its
   * subject.
   */
  public Result resultOn(List<Recording> recordings, Sensitivity sensitivity) throws IOException {
    List<ScoreSeries> series = new ArrayList<>();
    List<Outcome> outcomes = new ArrayList<>();
    List<Recording> waiting = recordings;
    for (Fold fold : folds) {
      List<Recording> unseen = Folds.without(waiting, fold.trainedOn());
      waiting = Folds.without(waiting, unseen);
      List<ScoreSeries> scored =
          new ArrayList<>(
              fold.held().stream().filter(held -> unseen.contains(held.recording())).toList());
      List<Recording> known = scored.stream().map(ScoreSeries::recording).toList();
      scored.addAll(
          workshop.score(
              fold.model(),
              unseen.stream().filter(recording -> !known.contains(recording)).toList(),
              "other recordings"));
      series.addAll(scored);
      alerts(fold, scored, sensitivity).forEach(outcomes::add);
    }
    return new Result(series, outcomes);
  }

  private Stream<Outcome> alerts(Fold fold, List<ScoreSeries> scored, Sensitivity sensitivity) {
    List<ScoreSeries> others =
        folds.stream()
            .filter(other -> !other.equals(fold))
            .flatMap(other -> other.held().stream())
            .toList();
    AlertSettings settings =
        requireNonNull(
            Thresholds.choose(others, fold.model().manifest().policy()).get(sensitivity));
    return scored.stream().map(series -> series.alerts(settings));
  }
}
