package io.ictus.training.score;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.EegSource;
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
import io.ictus.signal.montage.Montage;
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
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import org.apiguardian.api.API;

/**
 * A model's score for each second of a recording, kept so that alert settings can be tried on it.
 */
@API(status = INTERNAL)
public final class ScoreSeries {
  /**
   * A placeholder for the derivations of a score that had few. The alert policy needs only their
   * number.
   */
  private static final Map<String, Float> FEW = Map.of("", 1f);

  private final Recording recording;
  private final SessionRef session = session();
  private final BitSet few = new BitSet();
  private float[] ictal = new float[0];
  private long[] endSeconds = new long[0];
  private int size;

  private ScoreSeries(Recording recording) {
    this.recording = recording;
  }

  /**
   * Creates a series with one score a second, without gaps and without information on derivations.
   */
  ScoreSeries(Recording recording, float[] ictal) {
    this(recording);
    for (float score : ictal) {
      add(size + 1L, score, 0);
    }
  }

  /** Scores recordings and keeps the scores. */
  public static List<ScoreSeries> of(
      List<Recording> recordings, Scorer scorer, DoubleConsumer progress) throws IOException {
    Map<Recording, ScoreSeries> series = new LinkedHashMap<>();
    recordings.forEach(recording -> series.put(recording, new ScoreSeries(recording)));
    stream(
        recordings,
        scorer,
        progress,
        (recording, score) ->
            requireNonNull(series.get(recording))
                .add(score.getEndSecond(), score.getIctal(), score.getDerivations().size()));
    return List.copyOf(series.values());
  }

  void add(long endSecond, float score, int derivations) {
    if (size == ictal.length) {
      ictal = Arrays.copyOf(ictal, size + size / 2 + 64);
      endSeconds = Arrays.copyOf(endSeconds, ictal.length);
    }
    ictal[size] = score;
    endSeconds[size] = endSecond;
    few.set(size++, Montage.areFew(derivations));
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
    // The pool needs no shutdown: its threads are daemons that end when idle.
    Executor workers = new ForkJoinPool(Runtime.getRuntime().availableProcessors());
    for (Recording recording : recordings) {
      try (EegSource source = recording.reader().open()) {
        Detector detector =
            InvalidInputException.about(
                recording.file(),
                () ->
                    new Detector(
                        session(),
                        source.format(),
                        new Ward(scorer),
                        score -> scores.accept(recording, score),
                        alert -> {},
                        workers));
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

  /** Whether the model reported, for any score, that it used few derivations. */
  public boolean namesFewDerivations() {
    return !few.isEmpty();
  }

  /** The highest score in each of at most {@code bins} equal parts, for drawing. */
  public double[] peaks(int bins) {
    long seconds = size == 0 ? 0 : endSeconds[size - 1];
    double[] peaks = new double[(int) Math.min(bins, seconds)];
    for (int i = 0; i < size; i++) {
      int bin = (int) ((endSeconds[i] - 1) * peaks.length / seconds);
      peaks[bin] = Math.max(peaks[bin], ictal[i]);
    }
    return peaks;
  }

  /** Applies the same alert policy as the model server, and returns the resulting detections. */
  public Outcome alerts(AlertSettings settings) {
    AlertPolicy policy = new AlertPolicy(settings);
    AlertingState state = AlertPolicy.newState();
    List<Alert> alerts = new ArrayList<>();
    BitSet near = nearHighScores(settings);
    for (int i = 0; i < size; i++) {
      if (near.get(i) || state.getOpen().isPresent()) {
        Map<String, Float> shares = few.get(i) ? FEW : Map.of();
        alerts.addAll(
            policy.apply(
                state, new Score(session, endSeconds[i], "", ictal[i], shares, false, null, null)));
      }
    }
    alerts.addAll(
        policy.apply(
            state, new Score(session, state.getSecond(), "", 0f, Map.of(), true, null, null)));

    List<Detection> detections = new ArrayList<>();
    double raisedAt = 0;
    boolean status = false;
    for (Alert alert : alerts) {
      boolean raised = alert.getPhase() == AlertPhase.RAISED;
      if (alert.getKind() == AlertKind.STATUS_EPILEPTICUS) {
        status |= raised;
      } else if (alert.getKind() == AlertKind.ICTAL && raised) {
        raisedAt = alert.getAtSeconds();
      } else if (alert.getKind() == AlertKind.ICTAL) {
        Span span = new Span(alert.getOnsetSeconds(), alert.getEndSeconds().orElseThrow());
        detections.add(new Detection(raisedAt, span, status));
        status = false;
      }
    }
    return new Outcome(recording, detections);
  }

  /**
   * Marks the scores within the smoothing time of one that reaches the clearing threshold. The
   * others cannot raise a seizure alert and may be skipped, and they are nearly all of a long
   * recording.
   */
  private BitSet nearHighScores(AlertSettings settings) {
    double least =
        Math.min(settings.clearBelow(), settings.forDerivations(FEW.size()).clearBelow());
    int margin = settings.smoothingSeconds();
    BitSet near = new BitSet();
    for (int i = 0; i < size; i++) {
      if (ictal[i] >= least) {
        near.set(Math.max(0, i - margin), Math.min(size, i + margin + 1));
      }
    }
    return near;
  }

  private static SessionRef session() {
    return new SessionRef("", "", Origin.REPLAY, 0L, null, false, 1.0);
  }
}
