package io.ictus.training.run;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.training.data.Recording;
import io.ictus.training.score.Figures;
import io.ictus.training.score.ScoreSeries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * The folder in which a training run keeps its checkpoints, and the way it reports progress.
 *
 * @param progress given the name of a task, returns a consumer for the share of that task that is
 *     done
 */
@API(status = INTERNAL)
public record Workshop(Path folder, Function<String, DoubleConsumer> progress) {
  /**
   * Scores recordings on ONNX Runtime, so that the figures are those of the model as it is served.
   */
  List<ScoreSeries> score(ModelBundle bundle, List<Recording> recordings, String stage)
      throws IOException {
    try (Scorer scorer = Scorer.load(bundle, List.of(Provider.CPU))) {
      return ScoreSeries.of(recordings, scorer, progress.apply(stage + ": scoring"));
    }
  }

  /**
   * Measures a model on some recordings, and returns {@link Figures#clipsToJson} for its manifest.
   */
  ObjectNode measure(
      ModelBundle bundle, AlertSettings settings, List<Recording> recordings, String stage)
      throws IOException {
    return Figures.of(
            stage,
            score(bundle, recordings, stage).stream()
                .map(series -> series.alerts(settings))
                .toList())
        .clipsToJson();
  }
}
