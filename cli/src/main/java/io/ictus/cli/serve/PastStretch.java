package io.ictus.cli.serve;

import io.ictus.ingest.Pace;
import io.ictus.ingest.simulator.PastEeg;
import io.ictus.model.Detector;
import io.ictus.model.Ward;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.TrendStep;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalPath;
import io.ictus.signal.trend.Step;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * Part of a demo patient's past, from one second up to another. It is analysed with the EEG just
 * before it, and so gives what the whole session would.
 *
 * @param pace is awaited before each second. An interrupt then ends the work with a {@link
 *     CancellationException}.
 */
record PastStretch(SessionRef session, PastEeg eeg, long from, long to, Pace pace) {
  /** The detector remembers less than this. */
  private static final int DETECTOR_LEAD_SECONDS = 60;

  private static final int FILTER_LEAD_SECONDS = 16;

  /** The highest score of each step of the trends, and the steps of the alerts that begin here. */
  record Scored(List<TrendStep> probabilities, List<Alert> alerts) {}

  /** Measures the trends, which costs a fraction of scoring. */
  List<TrendStep> trends() {
    List<TrendStep> steps = new ArrayList<>();
    SignalPath path = new SignalPath(eeg.format(), List.of());
    read(
        FILTER_LEAD_SECONDS,
        block ->
            path.accept(
                block,
                window ->
                    window
                        .trends()
                        .filter(step -> holds(step.endSecond()))
                        .map(
                            step ->
                                new TrendStep(
                                    session.getId(), step.endSecond(), step.packed(), null))
                        .ifPresent(steps::add)));
    return steps;
  }

  /** Applies the bed's models and alert policy. An alert that is open at the end is cleared. */
  Scored score(Ward ward) {
    Map<Long, Float> highest = new TreeMap<>();
    List<Alert> alerts = new ArrayList<>();
    Consumer<Score> scores =
        score -> {
          long stepEnd = -Math.floorDiv(-score.getEndSecond(), Step.SECONDS) * Step.SECONDS;
          if (holds(score.getEndSecond())) {
            highest.merge(stepEnd, score.getIctal(), Math::max);
          }
        };
    Detector detector = new Detector(session, eeg.format(), ward, scores, alerts::add);
    read(DETECTOR_LEAD_SECONDS, detector::accept);
    detector.finish();
    return new Scored(
        highest.entrySet().stream()
            .map(
                step ->
                    new TrendStep(
                        session.getId(), step.getKey(), ByteBuffer.allocate(0), step.getValue()))
            .toList(),
        alerts.stream().filter(alert -> alert.getOnsetSeconds() >= from).toList());
  }

  /** Returns the samples that {@link #score} reads, a second at a time. */
  List<Samples> samples() {
    List<Samples> blocks = new ArrayList<>();
    read(DETECTOR_LEAD_SECONDS, blocks::add);
    return blocks;
  }

  private boolean holds(long endSecond) {
    return endSecond > from && endSecond <= to;
  }

  private void read(int leadSeconds, Consumer<Samples> blocks) {
    eeg.read(
        Math.max(0, from - leadSeconds),
        to,
        block -> {
          try {
            pace.await(block.end() / eeg.format().rateHz());
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
          }
          blocks.accept(block);
        });
  }
}
