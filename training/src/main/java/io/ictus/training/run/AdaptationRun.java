package io.ictus.training.run;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.Folds;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Timeline;
import io.ictus.training.example.ExampleSampler;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Adapts a detector to one patient from their first seizures, and measures both the old model and
 * the new on the later recordings. Thresholds stay as they were.
 *
 * @param examples how many more windows each member is trained on
 */
@API(status = INTERNAL)
public record AdaptationRun(String name, ModelBundle base, int examples, int seed) {
  /**
   * Adapts the model. The seizure-free subjects among {@code others} are trained on too, so that
   * the model keeps recognising seizure-free EEG.
   */
  public ModelBundle on(
      Timeline patient, int firstSeizures, List<Recording> others, Workshop workshop)
      throws IOException {
    ModelManifest old = base.manifest();
    if (!old.classes().equals(ExampleSampler.CLASSES)) {
      throw new InvalidInputException(
          "model " + old.name() + " is not a detector, and only those can be adapted");
    }
    List<Recording> earlier = patient.upToSeizure(firstSeizures);
    List<Recording> later =
        patient.recordings().subList(earlier.size(), patient.recordings().size());
    List<Recording> trainOn =
        Stream.concat(earlier.stream(), Folds.seizureFreeSubjects(others).stream()).toList();
    Ensemble ensemble = Ensemble.of(old, examples, seed);
    ensemble.check(patient.recordings());
    ModelBundle adapted =
        ensemble.train(spec -> new ExampleSampler(trainOn, spec), base, null, workshop, name);

    ObjectNode training = TrainingRun.describe(ensemble, trainOn).put("adaptedFrom", old.name());
    training.set("base", old.training());
    ObjectNode figures = training.objectNode();
    if (!later.isEmpty()) {
      figures.set(
          "laterRecordingsBefore", workshop.measure(base, old.policy(), later, "before adapting"));
      figures.set(
          "laterRecordingsAfter", workshop.measure(adapted, old.policy(), later, "after adapting"));
    }
    return adapted.with(
        adapted
            .manifest()
            .tuned(old.policy(), old.sensitivities())
            .described(name, training, figures));
  }
}
