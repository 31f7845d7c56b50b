package io.ictus.model.server;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.alert.Occupant;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.InvalidInputException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies the alert policy to each score, and raises NO_SIGNAL when a score that is owed does not
 * come. It marks a session SCORED in the same transaction as the session's last alert, and OPEN
 * again if its source comes back.
 */
final class AlertProcessor implements Processor<String, byte[], String, byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(AlertProcessor.class);
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(200);

  /** An alert gives its times as doubles, which hold every whole number up to this. */
  private static final long MAX_SECOND = 1L << 53;

  /** What one score does to its session. Nothing of it has been stored or sent yet. */
  @SuppressWarnings("ArrayRecordComponent") // Steps are never compared.
  private record Step(
      SessionRef session,
      AlertingState state,
      byte[] encoded,
      boolean opens,
      boolean advances,
      boolean ends,
      List<Alert> alerts) {}

  private final Function<Score, AlertPolicy> policies;
  private final Arrivals arrivals;
  private final Function<Score, Optional<Occupant>> occupants;
  private final LongUnaryOperator steadyClock;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init before process.
  private ProcessorContext<String, byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private SessionStates states;

  @SuppressWarnings("NullAway.Init")
  private AlertOutput output;

  @SuppressWarnings("NullAway.Init")
  private OwedScores owed;

  /**
   * Silence is measured by {@code steadyClock}, which is given the wall clock and may ignore it.
   */
  AlertProcessor(
      Function<Score, AlertPolicy> policies,
      Arrivals arrivals,
      Function<Score, Optional<Occupant>> occupants,
      LongUnaryOperator steadyClock) {
    this.occupants = occupants;
    this.steadyClock = steadyClock;
    this.policies = policies;
    this.arrivals = arrivals;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    output = new AlertOutput(context);
    states = new SessionStates(context.getStateStore(AlertTopology.STORE));
    context.schedule(Duration.ofHours(1), PunctuationType.WALL_CLOCK_TIME, this::forgetSilent);
    context.schedule(WATCH_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> look());
    // Measure silence from now, so that after a restart the waiting scores are processed before any
    // session counts as overdue.
    owed =
        new OwedScores(
            arrivals,
            context.taskId().partition(),
            () -> steadyClock.applyAsLong(context.currentSystemTimeMs()));
    for (AlertingState open : states.find(state -> !state.getEnded()).values()) {
      open.getSession().ifPresent(owed::expectNext);
    }
  }

  @Override
  public void process(Record<String, byte[]> record) {
    Step step;
    try {
      step = decide(read(record));
      SessionStates.checkSize(step.encoded());
    } catch (RuntimeException e) {
      // Whatever a record causes here, it would cause again after every restart.
      output.deadLetter(record, e);
      return;
    }
    take(step, Stamps.after(record.headers(), record.timestamp()));
  }

  private static Score read(Record<String, byte[]> record) {
    Score score = Topic.SCORES.codec().decode(record.value());
    if (!score.getSession().getBed().equals(record.key())) {
      throw new InvalidInputException("the record's key is not its session's bed");
    }
    if (!Sessions.hasShortNames(score.getSession())) {
      throw new InvalidInputException("its session's names are too long");
    }
    if (!score.getLast() && score.getEndSecond() > MAX_SECOND) {
      throw new InvalidInputException("no session lasts " + score.getEndSecond() + " s");
    }
    if (!(score.getIctal() >= 0 && score.getIctal() <= 1)) {
      throw new InvalidInputException("a score of " + score.getIctal() + " is not from 0 to 1");
    }
    return score;
  }

  private Step decide(Score score) {
    SessionRef session = score.getSession();
    AlertingState stored = states.get(session.getId());
    AlertingState state = Objects.requireNonNullElseGet(stored, AlertPolicy::newState);
    boolean wasEnded = state.getEnded();
    boolean advances = !score.getLast() && score.getEndSecond() > state.getSecond();
    if (advances && wasEnded) {
      AlertPolicy.reopenAt(state, score.getEndSecond() - 1);
    }
    // A session that joins midway may have been ended, and then forgotten.
    boolean opens = advances && (wasEnded || (stored == null && score.getEndSecond() > 1));
    boolean late = advances && !opens && arrivals.isLateAt(session.getId(), score.getEndSecond());
    List<Alert> alerts = policies.apply(score).apply(state, score, late, occupantOf(score));
    state.setSeenAtMillis(context.currentSystemTimeMs());
    boolean ends = state.getEnded() && !wasEnded;
    return new Step(session, state, SessionStates.encode(state), opens, advances, ends, alerts);
  }

  /** A fault in what is known of stays must not cost a score. */
  private @Nullable Occupant occupantOf(Score score) {
    try {
      return occupants.apply(score).orElse(null);
    } catch (RuntimeException e) {
      LOG.debug("a score is taken as if its bed had no stay", e);
      return null;
    }
  }

  private void take(Step step, Headers stamps) {
    SessionRef session = step.session();
    if (!step.advances() && !step.ends()) {
      return;
    }
    if (step.opens()) {
      output.open(session);
    }
    step.alerts().forEach(alert -> output.alert(alert, stamps));
    states.put(session.getId(), step.encoded());
    if (step.ends()) {
      output.scored(session, step.state());
      owed.forget(session);
    } else {
      owed.expectNext(session);
      owed.replacedBy(session).forEach(this::end);
    }
  }

  private void end(SessionRef session) {
    take(decide(Sessions.endMarker(session)), new RecordHeaders());
  }

  private void look() {
    for (SessionRef session : owed.takeOverdue()) {
      AlertingState stored = states.get(session.getId());
      AlertingState state = Objects.requireNonNullElseGet(stored, AlertPolicy::newState);
      switch (owed.judge(session, stored)) {
        case NO_SIGNAL -> raiseNoSignal(session, state);
        case END -> end(session);
        case STILL_ENDED -> output.scored(session, state);
        case NOTHING -> {}
      }
    }
  }

  private void raiseNoSignal(SessionRef session, AlertingState state) {
    if (state.getEnded() || state.getSession().isEmpty()) {
      state.setSeenAtMillis(context.currentSystemTimeMs());
      if (state.getEnded() || !arrivals.isOpened(session.getId())) {
        output.open(session);
      }
    }
    AlertPolicy.overdue(state, session)
        .ifPresent(alert -> output.alert(alert, new RecordHeaders()));
    states.put(session.getId(), SessionStates.encode(state));
  }

  /**
   * Deletes the state of long-silent sessions. Each is ended first, or its open alerts could never
   * be cleared.
   */
  private void forgetSilent(long nowMillis) {
    long oldest = nowMillis - Cluster.SESSION_MEMORY.toMillis();
    for (var old : states.find(state -> state.getSeenAtMillis() < oldest).entrySet()) {
      if (!arrivals.isSending(old.getKey())) {
        old.getValue().getSession().ifPresent(this::end);
        states.delete(old.getKey());
      }
    }
  }
}
