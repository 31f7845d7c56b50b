package io.ictus.training.score;

import static java.util.Objects.requireNonNull;

import io.ictus.ingest.edf.EdfSource;
import io.ictus.model.Detector;
import io.ictus.model.Ward;
import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.score.Outcome.Detection;
import io.ictus.training.segment.Publication;
import io.ictus.training.segment.Segment;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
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

  /** Scores recordings and keeps the scores. */
  public static List<ScoreSeries> of(
      List<Recording> recordings, Scorer scorer, DoubleConsumer progress) throws IOException {
    Map<Recording, FloatBuffer> scores = new LinkedHashMap<>();
    recordings.forEach(
        recording -> scores.put(recording, FloatBuffer.allocate((int) recording.seconds() + 1)));
    stream(
        recordings,
        scorer,
        progress,
        (recording, score) -> requireNonNull(scores.get(recording)).put(score.getIctal()));
    return scores.entrySet().stream()
        .map(
            one ->
                new ScoreSeries(
                    one.getKey(), Arrays.copyOf(one.getValue().array(), one.getValue().position())))
        .toList();
  }

  /** Scores a segment as a recording that is all seizure or has none. */
  public static ScoreSeries of(Segment segment, Publication publication, Scorer scorer) {
    Segment.Eeg eeg = segment.read();
    FloatBuffer scores = FloatBuffer.allocate((int) eeg.seconds() + 1);
    Detector detector =
        InvalidInputException.about(
            segment.recording(),
            () ->
                new Detector(
                    session(),
                    eeg.format(),
                    new Ward(scorer),
                    score -> scores.put(score.getIctal()),
                    alert -> {}));
    detector.accept(new Samples(0, eeg.microvolts()));
    detector.finish();
    return new ScoreSeries(
        new Recording(
            Path.of(segment.recording()),
            publication.toString(),
            segment.recording(),
            eeg.seconds(),
            publication.isIctal(segment.label()) ? List.of(new Span(0, eeg.seconds())) : List.of(),
            false,
            false,
            null),
        Arrays.copyOf(scores.array(), scores.position()));
  }

  /** Runs recordings through the same {@link Detector} as {@code ictus detect}. */
  public static void stream(
      List<Recording> recordings,
      Scorer scorer,
      DoubleConsumer progress,
      BiConsumer<Recording, Score> scores)
      throws IOException {
    double total = recordings.stream().mapToDouble(Recording::seconds).sum();
    double done = 0;
    for (Recording recording : recordings) {
      try (EdfSource source = EdfSource.open(recording.file())) {
        Detector detector =
            InvalidInputException.about(
                recording.file(),
                () ->
                    new Detector(
                        session(),
                        source.format(),
                        new Ward(scorer),
                        score -> scores.accept(recording, score),
                        alert -> {}));
        for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
          detector.accept(block.get());
          progress.accept((done + detector.windows()) / total);
        }
        detector.finish();
      }
      done += recording.seconds();
    }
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
              state,
              new Score(session, i + 1L, "", last ? 0 : ictal[i], Map.of(), last, null, null))) {
        if (alert.getKind() == AlertKind.ICTAL && alert.getPhase() == AlertPhase.RAISED) {
          raisedAt = alert.getAtSeconds();
        } else if (alert.getKind() == AlertKind.ICTAL) {
          detections.add(
              new Detection(
                  raisedAt,
                  new Span(alert.getOnsetSeconds(), alert.getEndSeconds().orElseThrow())));
        }
      }
    }
    return new Outcome(recording, detections);
  }

  private static SessionRef session() {
    return new SessionRef("", "", Origin.REPLAY, 0L, null, false, 1.0);
  }
}
