package io.ictus.cli.bench;

import io.ictus.ingest.Acquisition;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.SignalPath;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Measures the time that the inference engine alone takes for a window, at its fastest batch size.
 * That is a lower bound on the cost of the pipeline.
 */
final class BareInference {
  private static final int WINDOWS = 32;
  private static final int ROUNDS = 9;

  private BareInference() {}

  /**
   * Returns the milliseconds per window, as a median of several rounds. The service must be idle.
   */
  static double millis(Scorer scorer, LoopedEeg loop) {
    SessionRef session = Acquisition.newSession("bare", Origin.SIMULATED, null);
    SignalPath path = new SignalPath(LoopedEeg.FORMAT, scorer.manifest().frames());
    List<Frame> frames = new ArrayList<>();
    for (int second = 0; second < path.memorySeconds() + WINDOWS; second++) {
      path.accept(
          loop.at(0, second),
          window ->
              frames.add(new Frame(session, window.endSecond(), window.images(), false, null)));
    }
    List<Frame> full = frames.subList(frames.size() - WINDOWS, frames.size());
    return IntStream.of(1, 4, WINDOWS)
            .mapToLong(
                batch ->
                    LongStream.range(0, ROUNDS)
                        .map(
                            round ->
                                IntStream.range(0, WINDOWS / batch)
                                    .mapToLong(
                                        i ->
                                            scorer.engineNanos(
                                                full.subList(i * batch, (i + 1) * batch)))
                                    .sum())
                        .sorted()
                        .toArray()[ROUNDS / 2])
            .min()
            .orElseThrow()
        / 1e6
        / WINDOWS;
  }
}
