package io.ictus.model.server;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.InvalidInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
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
 * Applies the alert policy to each score, and stores each session's policy state. It marks a
 * session SCORED in the same transaction as the session's last alert.
 */
final class AlertProcessor implements Processor<String, byte[], String, byte[]> {
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(200);

  private final Function<Score, AlertPolicy> policies;
  private Watchdog watchdog = new Watchdog();

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init before process.
  private ProcessorContext<String, byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private KeyValueStore<String, AlertingState> states;

  AlertProcessor(Function<Score, AlertPolicy> policies) {
    this.policies = policies;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    states = context.getStateStore(AlertTopology.STORE);
    context.schedule(Duration.ofHours(1), PunctuationType.WALL_CLOCK_TIME, this::forgetSilent);
    context.schedule(WATCH_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::raiseOverdue);
    // Measure silence from now, so that after a restart the waiting scores are processed before any
    // session counts as overdue.
    watchdog = new Watchdog();
    try (KeyValueIterator<String, AlertingState> all = states.all()) {
      all.forEachRemaining(
          entry ->
              entry
                  .value
                  .getSession()
                  .filter(session -> !entry.value.getEnded())
                  .ifPresent(
                      session -> watchdog.recordScore(session, context.currentSystemTimeMs())));
    }
  }

  @Override
  public void process(Record<String, byte[]> record) {
    try {
      apply(
          Topic.SCORES.codec().decode(record.value()),
          Stamps.after(record.headers(), record.timestamp()));
    } catch (SerializationException | InvalidInputException e) {
      forward(Topic.DEAD_LETTERS, record.key(), Topic.SCORES.deadLetter(record.value(), e));
    }
  }

  private void apply(Score score, Headers stamps) {
    if (!(score.getIctal() >= 0 && score.getIctal() <= 1)) {
      throw new InvalidInputException("a score of " + score.getIctal() + " is not from 0 to 1");
    }
    SessionRef session = score.getSession();
    AlertingState state =
        Objects.requireNonNullElseGet(states.get(session.getId()), AlertPolicy::newState);
    if (state.getEnded()) {
      return;
    }
    long before = state.getSecond();
    policies
        .apply(score)
        .apply(state, score)
        .forEach(
            alert ->
                emit(
                    Topic.ALERTS,
                    record(Topic.ALERTS, session.getBed(), alert).withHeaders(stamps)));
    if (state.getEnded()) {
      forward(
          Topic.SESSIONS,
          session.getId(),
          new Session(
              session,
              SessionState.SCORED,
              state.getWindows(),
              state.getAlerts(),
              state.getSecond()));
      watchdog.forget(session.getId());
    }
    state.setSeenAtMillis(context.currentSystemTimeMs());
    states.put(session.getId(), state);
    if (state.getSecond() > before) {
      watchdog.recordScore(session, context.currentSystemTimeMs());
      watchdog.replacedBy(session).forEach(old -> apply(Sessions.endMarker(old), stamps));
    }
  }

  private void raiseOverdue(long nowMillis) {
    for (SessionRef session : watchdog.takeOverdue(nowMillis)) {
      AlertingState state = states.get(session.getId());
      AlertPolicy.overdue(state).ifPresent(alert -> forward(Topic.ALERTS, session.getBed(), alert));
      states.put(session.getId(), state);
    }
  }

  /**
   * Deletes the state of long-silent sessions. Each is ended first, or its open alerts could never
   * be cleared.
   */
  private void forgetSilent(long nowMillis) {
    List<KeyValue<String, AlertingState>> old = new ArrayList<>();
    try (KeyValueIterator<String, AlertingState> all = states.all()) {
      all.forEachRemaining(
          entry -> {
            if (nowMillis - entry.value.getSeenAtMillis() > Cluster.SESSION_MEMORY.toMillis()) {
              old.add(entry);
            }
          });
    }
    for (KeyValue<String, AlertingState> entry : old) {
      entry
          .value
          .getSession()
          .ifPresent(session -> apply(Sessions.endMarker(session), new RecordHeaders()));
      states.delete(entry.key);
    }
  }

  private <T extends SpecificRecord> void forward(Topic<T> topic, String key, T value) {
    emit(topic, record(topic, key, value));
  }

  /**
   * Forwards a record and requests a commit. Most scores cause no output, so the periodic commit is
   * infrequent, and an alert must not wait for it.
   */
  private void emit(Topic<?> topic, Record<String, byte[]> record) {
    context.forward(record, topic.name());
    context.commit();
  }

  private <T extends SpecificRecord> Record<String, byte[]> record(
      Topic<T> topic, String key, T value) {
    return new Record<>(key, topic.codec().encode(value), context.currentSystemTimeMs());
  }
}
