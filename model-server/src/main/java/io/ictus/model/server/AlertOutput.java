package io.ictus.model.server;

import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.schemas.state.AlertingState;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Writes the records of the alert topology to its sinks. */
record AlertOutput(ProcessorContext<String, byte[]> context) {
  void alert(Alert alert, Headers stamps) {
    emit(Topic.ALERTS, alert.getSession().getBed(), alert, stamps);
  }

  void open(SessionRef session) {
    session(new Session(session, SessionState.OPEN, 0L, 0L, 0L));
  }

  void scored(SessionRef session, AlertingState state) {
    session(
        new Session(
            session,
            SessionState.SCORED,
            state.getWindows(),
            state.getAlerts(),
            state.getSecond()));
  }

  void deadLetter(Record<String, byte[]> score, RuntimeException cause) {
    emit(
        Topic.DEAD_LETTERS,
        Topic.deadLetterKey(score.key()),
        Topic.SCORES.deadLetter(score.value(), cause),
        new RecordHeaders());
  }

  private void session(Session session) {
    emit(Topic.SESSIONS, session.getRef().getId(), session, new RecordHeaders());
  }

  /**
   * Forwards a record and requests a commit. Most scores cause no output, so the periodic commit is
   * infrequent, and an alert must not wait for it.
   */
  private <T extends SpecificRecord> void emit(
      Topic<T> topic, @Nullable String key, T value, Headers headers) {
    context.forward(
        new Record<>(key, topic.codec().encode(value), context.currentSystemTimeMs(), headers),
        topic.name());
    context.commit();
  }
}
