package io.ictus.model.server;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.InvalidInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Applies the alert policy to each score, and raises NO_SIGNAL when a score that is owed does not
 * come. It marks a session SCORED in the same transaction as the session's last alert, and OPEN
 * again if its source comes back.
 */
final class AlertProcessor implements Processor<String, byte[], String, byte[]> {
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(200);

  /** A state holds its open alerts, and must fit a Kafka record even with a NO_SIGNAL added. */
  private static final int MAX_STATE_BYTES = 300 << 10;

  /** An alert gives its times as doubles, which hold every whole number up to this. */
  private static final long MAX_SECOND = 1L << 53;

  /** What one score does to its session. Nothing of it has been stored or sent yet. */
  private record Step(
      SessionRef session,
      AlertingState state,
      boolean opens,
      boolean advances,
      boolean ends,
      List<Alert> alerts) {}

  private final Function<Score, AlertPolicy> policies;
  private final Arrivals arrivals;
  private final LongUnaryOperator steadyClock;
  private Watchdog watchdog = new Watchdog();

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init before process.
  private ProcessorContext<String, byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private KeyValueStore<String, AlertingState> states;

  @SuppressWarnings("NullAway.Init")
  private AlertOutput output;

  /**
   * Silence is measured by {@code steadyClock}, which is given the wall clock and may ignore it.
   */
  AlertProcessor(
      Function<Score, AlertPolicy> policies, Arrivals arrivals, LongUnaryOperator steadyClock) {
    this.steadyClock = steadyClock;
    this.policies = policies;
    this.arrivals = arrivals;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    output = new AlertOutput(context);
    states = context.getStateStore(AlertTopology.STORE);
    context.schedule(Duration.ofHours(1), PunctuationType.WALL_CLOCK_TIME, this::forgetSilent);
    context.schedule(WATCH_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> look());
    // Measure silence from now, so that after a restart the waiting scores are processed before any
    // session counts as overdue.
    watchdog = new Watchdog();
    for (KeyValue<String, AlertingState> open : entries(state -> !state.getEnded())) {
      open.value.getSession().ifPresent(one -> watchdog.expectNextScore(one, steadyMillis()));
    }
  }

  @Override
  public void process(Record<String, byte[]> record) {
    Step step;
    try {
      step = decide(read(record));
      if (AlertTopology.STATES.encode(step.state()).length > MAX_STATE_BYTES) {
        throw new InvalidInputException("its names are too long for its alerts to be stored");
      }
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
    List<Alert> alerts = policies.apply(score).apply(state, score, late);
    return new Step(session, state, opens, advances, state.getEnded() && !wasEnded, alerts);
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
    step.state().setSeenAtMillis(context.currentSystemTimeMs());
    states.put(session.getId(), step.state());
    if (step.ends()) {
      output.scored(session, step.state());
      watchdog.forget(session.getId());
    } else {
      watchdog.expectNextScore(session, steadyMillis());
      watchdog.silentOn(session.getBed()).stream()
          .filter(old -> replaces(session, old))
          .forEach(this::end);
    }
  }

  /**
   * Whether a session that is being scored takes the place of a silent one, as when a failed source
   * is restarted. It may seem the older of the two, if the source's clock was set back.
   */
  private boolean replaces(SessionRef scored, SessionRef silent) {
    return Sessions.isRealTime(scored)
        && (silent.getOrigin() == scored.getOrigin() || scored.getOrigin() == Origin.LIVE)
        && !arrivals.wasJustHeard(silent.getId())
        && (arrivals.wasJustHeard(scored.getId())
            || silent.getOpenedAtMillis() < scored.getOpenedAtMillis());
  }

  private void end(SessionRef session) {
    take(decide(Sessions.endMarker(session)), new RecordHeaders());
  }

  private long steadyMillis() {
    return steadyClock.applyAsLong(context.currentSystemTimeMs());
  }

  private void look() {
    long nowMillis = steadyMillis();
    for (SessionRef session : arrivals.expected(context.taskId().partition())) {
      if (!watchdog.knows(session.getId())) {
        watchdog.expectFirstScore(session, nowMillis);
      }
    }
    for (SessionRef session : watchdog.takeOverdue(nowMillis)) {
      onOverdue(session, nowMillis);
    }
  }

  private void onOverdue(SessionRef session, long nowMillis) {
    String id = session.getId();
    AlertingState stored = states.get(id);
    AlertingState state = Objects.requireNonNullElseGet(stored, AlertPolicy::newState);
    boolean owedScores = Sessions.isRealTime(session) && arrivals.isSending(id);
    if (stored == null && !owedScores && !arrivals.isOpened(id)) {
      watchdog.forget(id);
    } else if (state.getEnded() && !owedScores) {
      watchdog.forget(id);
      // A source opened it again after its end, and then sent nothing.
      if (arrivals.isOpened(id)) {
        output.scored(session, state);
      }
    } else if (stored == null && concernsNoOne(session)) {
      end(session);
    } else if (Sessions.isRealTime(session)) {
      raiseNoSignal(session, state);
    } else if (arrivals.hasSentBeyond(id, state.getSecond())) {
      watchdog.expectNextScore(session, nowMillis);
    } else {
      end(session);
    }
  }

  /** Whether a session that was never scored is long past, or has a successor on its bed. */
  private boolean concernsNoOne(SessionRef session) {
    return arrivals.isAbandoned(session.getId())
        || watchdog.scoredOn(session.getBed()).stream().anyMatch(one -> replaces(one, session));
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
    states.put(session.getId(), state);
  }

  /**
   * Deletes the state of long-silent sessions. Each is ended first, or its open alerts could never
   * be cleared.
   */
  private void forgetSilent(long nowMillis) {
    long oldest = nowMillis - Cluster.SESSION_MEMORY.toMillis();
    for (KeyValue<String, AlertingState> old : entries(state -> state.getSeenAtMillis() < oldest)) {
      if (!arrivals.isSending(old.key)) {
        old.value.getSession().ifPresent(this::end);
        states.delete(old.key);
      }
    }
  }

  private List<KeyValue<String, AlertingState>> entries(Predicate<AlertingState> wanted) {
    List<KeyValue<String, AlertingState>> found = new ArrayList<>();
    try (KeyValueIterator<String, AlertingState> all = states.all()) {
      all.forEachRemaining(
          entry -> {
            if (wanted.test(entry.value)) {
              found.add(entry);
            }
          });
    }
    return found;
  }
}
