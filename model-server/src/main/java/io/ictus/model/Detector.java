package io.ictus.model;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import ai.djl.engine.EngineException;
import io.ictus.model.alert.AlertPolicy;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.trend.Step;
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
import org.jspecify.annotations.Nullable;

/**
 * Detects seizures in one session within the calling process, without Kafka. It uses the same
 * signal path, models and alert policy as the service.
 *
 * <p>Pass each block of samples to {@link #accept}, then call {@link #finish}. There is one window,
 * and so one score, for each whole second of signal. Windows are scored in batches of 16, so
 * results lag behind the samples; for live EEG, call {@link #flush} after each block.
 *
 * <p>One thread at a time may use a detector. The consumers are called on that thread, in order,
 * from within those three methods, and any exception that they throw reaches the caller. A detector
 * needs no closing, and does not close its ward.
 */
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
  private @Nullable Consumer<Step> trends;

  /**
   * Creates a detector that scores on the calling thread.
   *
   * @param session identifies the session in scores and alerts; its bed selects the ward's models
   * @param format the channels and rate of the samples that will be given
   * @param ward supplies the models, and must stay open until {@link #finish} returns
   * @param scores receives the score of each window
   * @param alerts receives a record each time an alert is raised, updated or cleared
   * @throws InvalidInputException if the bed's models cannot score this format
   */
  public Detector(
      SessionRef session,
      SignalFormat format,
      Ward ward,
      Consumer<Score> scores,
      Consumer<Alert> alerts) {
    this(session, format, ward, scores, alerts, Runnable::run);
  }

  /**
   * Creates a detector that scores several batches in parallel. The consumers are still called in
   * order, on the thread that uses the detector. The other parameters are those of {@link
   * #Detector(SessionRef, SignalFormat, Ward, Consumer, Consumer)}.
   *
   * @param executor scores the batches; the caller shuts it down after {@link #finish} returns
   * @throws InvalidInputException if the bed's models cannot score this format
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

  /** Passes each later step of the session's trends to a consumer, from within {@link #accept}. */
  @API(status = INTERNAL)
  public void onTrends(Consumer<Step> steps) {
    trends = steps;
  }

  /**
   * Processes the next block, which may have any length. Samples whose indices were already seen
   * are dropped. A jump ahead in the index is a gap: the filters restart, and a NO_SIGNAL alert
   * reports the missing seconds.
   *
   * <p>Without an executor, this blocks while each full batch is scored. With one, it waits only
   * while more than two batches for each processor are in flight.
   *
   * @throws InvalidInputException if the number of channels differs from the format's
   * @throws EngineException if a network fails, or gives a score that is not a number
   */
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
          if (trends != null) {
            window.trends().ifPresent(trends);
          }
          if (pending.size() == BATCH) {
            submit();
            deliverResults(MAX_BATCHES_IN_FLIGHT);
          }
        });
  }

  /** Returns how many windows have been scored and passed to the consumer of scores. */
  public long windows() {
    return state.getWindows();
  }

  /**
   * Ends the session: delivers the remaining results and clears every open alert. This blocks until
   * all windows are scored. Samples after the last whole second are not scored. Do not call {@link
   * #accept} afterwards.
   *
   * @throws EngineException if a network fails, or gives a score that is not a number
   */
  public void finish() {
    pending.add(new Frame(session, endSecond, Map.of(), true, null));
    flush();
  }

  /**
   * Scores all complete windows without waiting for a full batch, and blocks until their results
   * have been delivered. The session stays open.
   *
   * @throws EngineException if a network fails, or gives a score that is not a number
   */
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
