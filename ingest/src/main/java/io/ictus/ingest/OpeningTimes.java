package io.ictus.ingest;

import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Moves the opening time in a session's records to the broker's clock. That time decides which of a
 * bed's sessions is the newer, and where stored EEG is looked for. This class is thread-safe.
 */
final class OpeningTimes {
  private static final int MAX_SESSIONS = 2048;

  /** A session keeps the time that its first record got. The least recently used comes first. */
  private final Map<String, Long> openedMillis = new LinkedHashMap<>(16, 0.75f, true);

  /** Returns the record's value, which is unchanged if its time is right or cannot be read. */
  byte[] correct(ProducerRecord<String, byte[]> record, BrokerClock.Made made, long aheadMillis) {
    try {
      if (record.value() != null && record.topic().equals(Topic.CHUNKS.name())) {
        return correct(Topic.CHUNKS, Chunk::getSession, record.value(), made, aheadMillis);
      }
      if (record.value() != null && record.topic().equals(Topic.SESSIONS.name())) {
        return correct(Topic.SESSIONS, Session::getRef, record.value(), made, aheadMillis);
      }
      return record.value();
    } catch (SerializationException e) {
      return record.value();
    }
  }

  private <T extends SpecificRecord> byte[] correct(
      Topic<T> topic,
      Function<T, SessionRef> ref,
      byte[] bytes,
      BrokerClock.Made made,
      long ahead) {
    T value = topic.codec().decode(bytes);
    SessionRef session = ref.apply(value);
    long local = Math.min(session.getOpenedAtMillis() + made.stepMillis(), made.millis());
    long opened = keep(session.getId(), local + ahead);
    if (opened == session.getOpenedAtMillis()) {
      return bytes;
    }
    session.setOpenedAtMillis(opened);
    return topic.codec().encode(value);
  }

  private synchronized long keep(String session, long millis) {
    long kept = openedMillis.computeIfAbsent(session, unused -> millis);
    if (openedMillis.size() > MAX_SESSIONS) {
      openedMillis.remove(openedMillis.keySet().iterator().next());
    }
    return kept;
  }
}
