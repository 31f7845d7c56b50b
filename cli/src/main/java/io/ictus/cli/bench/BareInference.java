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

/** The limit: what the engine alone takes for a window, at the size of batch that suits it best. */
final class BareInference {
  private static final int WINDOWS = 32;
  private static final int ROUNDS = 9;

  private BareInference() {}

  /** The median of some rounds, on an idle service. */
  static double millis(Scorer scorer, Loop loop) {
    SessionRef session = Acquisition.newSession("bare", Origin.SIMULATED, null);
    SignalPath path = new SignalPath(Loop.FORMAT, scorer.manifest().frames());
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
