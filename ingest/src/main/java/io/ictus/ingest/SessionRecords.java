package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apiguardian.api.API;

/** Builds the Kafka records that open a session, carry its samples and end it. */
@API(status = INTERNAL)
public record SessionRecords(SessionRef session, SignalFormat format) {
  /** Half of Kafka's default limit on a record. */
  private static final int MAX_CHUNK_BYTES = 512 * 1024;

  /** The most samples that one chunk may hold. */
  public int longestChunk() {
    int bySize = MAX_CHUNK_BYTES / Float.BYTES / format.channels().size();
    int byTime = (int) Math.max(1, Sessions.CHUNK_SECONDS * format.rateHz());
    return Math.min(bySize, byTime);
  }

  public ProducerRecord<String, byte[]> opening() {
    return Topic.SESSIONS.record(
        session.getId(), new Session(session, SessionState.OPEN, 0L, 0L, 0L));
  }

  public ProducerRecord<String, byte[]> chunk(Samples samples) {
    return chunk(samples, false);
  }

  public ProducerRecord<String, byte[]> ending(long nextSample) {
    return chunk(new Samples(nextSample, new float[format.channels().size()][0]), true);
  }

  private ProducerRecord<String, byte[]> chunk(Samples samples, boolean last) {
    return Topic.CHUNKS.record(
        session.getBed(),
        new Chunk(
            session,
            format.channels(),
            format.rateHz(),
            samples.first(),
            Microvolts.pack(samples.microvolts()),
            last));
  }
}
