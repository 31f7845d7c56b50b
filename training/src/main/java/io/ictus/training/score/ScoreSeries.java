package io.ictus.training.score;

import io.ictus.ingest.edf.EdfSource;
import io.ictus.model.Detector;
import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.training.data.EventsFile;
import io.ictus.training.data.Recording;
import io.ictus.training.score.Outcome.Detection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;

/**
 * A model's score for each second of a recording, kept so that alert settings can be tried on it.
 */
public final class ScoreSeries {
  private final Recording recording;
  private final SessionRef session;
  private final float[] ictal;

  ScoreSeries(Recording recording, float[] ictal) {
    this.recording = recording;
    this.ictal = ictal;
    session = session();
  }

  /** Runs recordings through the same {@link Detector} as {@code ictus detect}. */
  public static List<ScoreSeries> of(
      List<Recording> recordings, Scorer scorer, DoubleConsumer progress) throws IOException {
    double total = recordings.stream().mapToDouble(Recording::seconds).sum();
    double done = 0;
    List<ScoreSeries> all = new ArrayList<>();
    for (Recording recording : recordings) {
      try (EdfSource source = EdfSource.open(recording.file())) {
        float[] ictal = new float[(int) recording.seconds() + 1];
        Detector detector =
            InvalidInputException.about(
                recording.file(),
                () ->
                    new Detector(
                        session(),
                        source.format(),
                        scorer,
                        score -> ictal[(int) score.getEndSecond() - 1] = score.getIctal(),
                        alert -> {}));
        for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
          detector.accept(block.get());
          progress.accept((done + detector.windows()) / total);
        }
        detector.finish();
        all.add(new ScoreSeries(recording, Arrays.copyOf(ictal, (int) detector.windows())));
      }
      done += recording.seconds();
    }
    return all;
  }

  public Recording recording() {
    return recording;
  }

  /** The highest score in each of at most {@code bins} equal parts, for drawing. */
  public double[] peaks(int bins) {
    double[] peaks = new double[Math.min(bins, ictal.length)];
    for (int i = 0; i < ictal.length; i++) {
      int bin = (int) ((long) i * peaks.length / ictal.length);
      peaks[bin] = Math.max(peaks[bin], ictal[i]);
    }
    return peaks;
  }

  /** Applies the alert policy that the model server does. */
  public Outcome alerts(AlertSettings settings) {
    AlertPolicy policy = new AlertPolicy(settings);
    AlertingState state = AlertPolicy.newState();
    List<Detection> detections = new ArrayList<>();
    double raisedAt = 0;
    for (int i = 0; i <= ictal.length; i++) {
      boolean last = i == ictal.length;
      for (Alert alert :
          policy.apply(
              state, new Score(session, i + 1L, "", last ? 0 : ictal[i], Map.of(), last))) {
        Optional<EventsFile.Event> seizure = EventsFile.Event.of(alert);
        if (seizure.isPresent()) {
          detections.add(new Detection(raisedAt, seizure.get().span()));
        } else {
          raisedAt = alert.getAtSeconds();
        }
      }
    }
    return new Outcome(recording, detections);
  }

  private static SessionRef session() {
    return new SessionRef("", "", Origin.REPLAY, 0L, null);
  }
}
