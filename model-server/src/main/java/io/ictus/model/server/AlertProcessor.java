package io.ictus.model.server;

import io.ictus.model.alert.AlertPolicy;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.schemas.state.AlertingState;
import io.ictus.signal.InvalidInputException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Keeps each session's policy state, and marks a session SCORED together with its last alert. */
final class AlertProcessor implements Processor<String, byte[], String, byte[]> {
  private final Function<SessionRef, AlertPolicy> policies;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init before process.
  private ProcessorContext<String, byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private KeyValueStore<String, AlertingState> states;

  AlertProcessor(Function<SessionRef, AlertPolicy> policies) {
    this.policies = policies;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    states = context.getStateStore(AlertTopology.STORE);
    context.schedule(Duration.ofHours(1), PunctuationType.WALL_CLOCK_TIME, this::forgetSilent);
  }

  @Override
  public void process(Record<String, byte[]> record) {
    try {
      apply(Topic.SCORES.codec().decode(record.value()));
    } catch (SerializationException | InvalidInputException e) {
      forward(Topic.DEAD_LETTERS, record.key(), Topic.SCORES.deadLetter(record.value(), e));
    }
  }

  private void apply(Score score) {
    if (!(score.getIctal() >= 0 && score.getIctal() <= 1)) {
      throw new InvalidInputException("a score of " + score.getIctal() + " is not from 0 to 1");
    }
    SessionRef session = score.getSession();
    AlertingState state =
        Objects.requireNonNullElseGet(states.get(session.getId()), AlertPolicy::newState);
    if (state.getEnded()) {
      return;
    }
    policies
        .apply(session)
        .apply(state, score)
        .forEach(alert -> forward(Topic.ALERTS, session.getBed(), alert));
    if (state.getEnded()) {
      forward(
          Topic.SESSIONS,
          session.getId(),
          new Session(session, SessionState.SCORED, state.getWindows(), state.getAlerts()));
    }
    state.setSeenAtMillis(context.currentSystemTimeMs());
    states.put(session.getId(), state);
  }

  private void forgetSilent(long nowMillis) {
    try (KeyValueIterator<String, AlertingState> all = states.all()) {
      all.forEachRemaining(
          entry -> {
            if (nowMillis - entry.value.getSeenAtMillis() > Cluster.SESSION_MEMORY.toMillis()) {
              states.delete(entry.key);
            }
          });
    }
  }

  private <T extends SpecificRecord> void forward(Topic<T> topic, String key, T value) {
    context.forward(
        new Record<>(key, topic.codec().encode(value), context.currentSystemTimeMs()),
        topic.name());
  }
}
