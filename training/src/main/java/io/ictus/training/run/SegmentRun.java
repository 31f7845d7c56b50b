package io.ictus.training.run;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.Sensitivity;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.training.example.SegmentSampler;
import io.ictus.training.score.ScoreSeries;
import io.ictus.training.segment.Publication;
import io.ictus.training.segment.Segment;
import io.ictus.training.segment.SegmentSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.apiguardian.api.API;

/**
 * Trains a detector on a collection of segments. A fifth of the recordings is held out to choose
 * the thresholds. Such collections do not identify their subjects, so the bundle reports no
 * performance figures.
 */
@API(status = INTERNAL)
public record SegmentRun(String name, Ensemble ensemble) {
  private static final int THRESHOLD_SPLIT = 5;

  public ModelBundle on(SegmentSet data, Workshop workshop) throws IOException {
    Publication publication = data.publication();
    Set<String> held = everyFifthRecording(data.segments());
    List<Segment> trainOn =
        data.segments().stream().filter(one -> !held.contains(one.recording())).toList();
    ModelBundle model =
        ensemble.train(
            spec -> new SegmentSampler(publication, trainOn, spec), null, null, workshop, name);
    List<ScoreSeries> unseen = new ArrayList<>();
    List<Segment> others =
        data.segments().stream().filter(one -> held.contains(one.recording())).toList();
    DoubleConsumer progress = workshop.progress().apply("thresholds: scoring");
    try (Scorer scorer = Scorer.load(model, List.of(Provider.CPU))) {
      for (Segment segment : others) {
        unseen.add(ScoreSeries.of(segment, publication, scorer));
        progress.accept((double) unseen.size() / others.size());
      }
    }
    Map<Sensitivity, AlertSettings> settings = Thresholds.choose(unseen, ensemble.pattern());
    ObjectNode training = JsonNodeFactory.instance.objectNode();
    training.putArray("datasets").add(publication.toString());
    training
        .put("simulated", data.isSimulated())
        .put("segments", trainOn.size())
        .put("thresholdSegments", others.size());
    ensemble.describeIn(training);
    return model.with(
        model
            .manifest()
            .tuned(requireNonNull(settings.get(Sensitivity.NORMAL)), settings)
            .described(name, training, training.objectNode()));
  }

  /** Counts recordings separately for each label, so that every label has some held out. */
  private static Set<String> everyFifthRecording(List<Segment> segments) {
    Set<String> seen = new HashSet<>();
    Map<String, Integer> counts = new HashMap<>();
    Set<String> held = new HashSet<>();
    for (Segment segment : segments) {
      if (seen.add(segment.recording())
          && counts.merge(segment.label(), 1, Integer::sum) % THRESHOLD_SPLIT == 1) {
        held.add(segment.recording());
      }
    }
    return held;
  }
}
