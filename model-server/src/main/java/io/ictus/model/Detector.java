package io.ictus.model;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** Scores one session and applies the alert policy, without a broker. It belongs to one thread. */
@API(status = STABLE)
public final class Detector {
  private static final int BATCH = 16;
  private static final int MAX_BATCHES_IN_FLIGHT = 2 * Runtime.getRuntime().availableProcessors();

  private final SessionRef session;
  private final Ward ward;
  private final SignalPath path;

  private final AlertingState state = AlertPolicy.newState();
  private final Consumer<Score> scores;
  private final Consumer<Alert> alerts;
  private final List<Frame> pending = new ArrayList<>();
  private final Executor executor;
  private final Queue<CompletableFuture<List<Score>>> inFlight = new ArrayDeque<>();
  private long endSecond;

  /** Results reach the consumers in order, a few windows late until {@link #finish}. */
  public Detector(
      SessionRef session,
      SignalFormat format,
      Ward ward,
      Consumer<Score> scores,
      Consumer<Alert> alerts) {
    this(session, format, ward, scores, alerts, Runnable::run);
  }

  /**
   * Batches are scored on the executor's threads. The consumers are still called on the owner's.
   */
  public Detector(
      SessionRef session,
      SignalFormat format,
      Ward ward,
      Consumer<Score> scores,
      Consumer<Alert> alerts,
      Executor executor) {
    this.executor = executor;
    this.session = session;
    this.ward = ward;
    this.scores = scores;
    this.alerts = alerts;
    ward.check(session.getBed(), format);
    path = new SignalPath(format, ward.frames());
  }

  public void accept(Samples samples) {
    path.accept(
        samples,
        window -> {
          endSecond = window.endSecond();
          pending.add(
              new Frame(
                  session,
                  endSecond,
                  window.images(),
                  false,
                  new Quality(window.channels(), window.faults())));
          if (pending.size() == BATCH) {
            submit();
            deliverResults(MAX_BATCHES_IN_FLIGHT);
          }
        });
  }

  /** How many windows have been scored. */
  public long windows() {
    return state.getWindows();
  }

  /** Ends the session. */
  public void finish() {
    pending.add(new Frame(session, endSecond, Map.of(), true, null));
    flush();
  }

  /** Hands on the results of all samples so far. */
  public void flush() {
    submit();
    deliverResults(0);
  }

  private void submit() {
    List<Frame> batch = List.copyOf(pending);
    pending.clear();
    inFlight.add(CompletableFuture.supplyAsync(() -> ward.score(batch), executor));
  }

  /**
   * Passes the results of finished batches to the consumers, in order. Waits until at most {@code
   * mayRemain} batches are still in flight.
   */
  private void deliverResults(int mayRemain) {
    while (!inFlight.isEmpty() && (inFlight.size() > mayRemain || inFlight.element().isDone())) {
      for (Score score : await(inFlight.remove())) {
        if (!score.getLast()) {
          scores.accept(score);
        }
        ward.policy(score).apply(state, score).forEach(alerts);
      }
    }
  }

  private static List<Score> await(CompletableFuture<List<Score>> batch) {
    try {
      return batch.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
