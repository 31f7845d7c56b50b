package io.ictus.model;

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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Scores one session and applies the alert policy, without a broker. It belongs to one thread. */
public final class Detector {
  private static final int BATCH = 16;

  private final SessionRef session;
  private final Ward ward;
  private final SignalPath path;

  private final AlertingState state = AlertPolicy.newState();
  private final Consumer<Score> scores;
  private final Consumer<Alert> alerts;
  private final List<Frame> pending = new ArrayList<>();
  private long endSecond;

  /** Results reach the consumers in order, a few windows late until {@link #finish}. */
  public Detector(
      SessionRef session,
      SignalFormat format,
      Ward ward,
      Consumer<Score> scores,
      Consumer<Alert> alerts) {
    this.session = session;
    this.ward = ward;
    this.scores = scores;
    this.alerts = alerts;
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
            flush();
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

  private void flush() {
    for (Score score : ward.score(pending)) {
      if (!score.getLast()) {
        scores.accept(score);
      }
      ward.policy(score).apply(state, score).forEach(alerts);
    }
    pending.clear();
  }
}
