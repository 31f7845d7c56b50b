package io.ictus.simulation;

import io.ictus.ingest.SessionRecords;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.simulation.History.Delivery;
import io.ictus.simulation.History.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** The source of one session. It records a patient, and sends what it has once in each burst. */
final class Source {
  enum Kind {
    HEALTHY,
    UNANNOUNCED,
    NEVER_SENDING,
    UNKNOWN_CHANNELS,
    NAN_SAMPLES;

    boolean isUsable() {
      return this == HEALTHY || this == UNANNOUNCED;
    }
  }

  private static final SignalFormat NO_EEG =
      new SignalFormat(List.of("Resp", "SpO2", "Pulse"), Patient.RATE_HZ);

  /** {@code recorded} is null for the records that open and end the session. */
  private record Outgoing(ProducerRecord<String, byte[]> record, @Nullable Span recorded) {}

  final History.Sent sent;
  private final Kind kind;
  final Bed bed;
  private final SessionRecords records;
  private final long chunkMillis;
  private final List<Outgoing> outbox = new ArrayList<>();
  private int acknowledged;
  private long recordedUntil;
  private long nextSample;
  private long pausedUntil;
  private boolean ending;

  Source(Bed bed, SessionRef session, Kind kind, long chunkMillis, long now) {
    this.bed = bed;
    this.kind = kind;
    this.chunkMillis = chunkMillis;
    sent = new History.Sent(session, now, kind.isUsable());
    records = new SessionRecords(session, kind == Kind.UNKNOWN_CHANNELS ? NO_EEG : Patient.FORMAT);
    recordedUntil = now;
    if (kind != Kind.UNANNOUNCED) {
      outbox.add(new Outgoing(records.opening(), null));
    }
  }

  SessionRef session() {
    return sent.session;
  }

  boolean isRunning() {
    return !ending && sent.diedMillis == History.NEVER;
  }

  /** Records nothing until a time. The sample index then skips the pause, or goes straight on. */
  void pause(long until, boolean skipIndex) {
    if (until > recordedUntil) {
      nextSample += skipIndex ? Patient.samplesIn(until - recordedUntil) : 0;
      recordedUntil = until;
      pausedUntil = until;
    }
  }

  /** Sends its latest records again, as it does when their acknowledgements were lost. */
  void resend(int count, Logs logs, long now) {
    outbox
        .subList(Math.max(0, acknowledged - count), acknowledged)
        .forEach(old -> logs.send(old.record(), bed.wall(now)));
  }

  void end() {
    ending = true;
    outbox.add(new Outgoing(records.ending(nextSample), null));
  }

  void die(long now) {
    sent.diedMillis = now;
  }

  void tick(Logs logs, long now) {
    if (isRunning()
        && kind != Kind.NEVER_SENDING
        && now >= pausedUntil
        && now - recordedUntil >= Timeline.burstMillis(sent)) {
      while (recordedUntil + chunkMillis <= now) {
        record(new Span(recordedUntil, recordedUntil + chunkMillis));
      }
    }
    if (sent.diedMillis == History.NEVER && now >= bed.linkDownUntil) {
      while (acknowledged < outbox.size()) {
        Outgoing next = outbox.get(acknowledged++);
        logs.send(next.record(), bed.wall(now));
        if (next.recorded() != null) {
          sent.deliveries.add(new Delivery(now, next.recorded()));
        } else if (ending && acknowledged == outbox.size()) {
          sent.endedCleanlyMillis = now;
        }
      }
    }
  }

  private void record(Span time) {
    Samples samples = new Samples(nextSample, bed.patient.microvolts(time));
    ProducerRecord<String, byte[]> record = records.chunk(samples);
    outbox.add(new Outgoing(kind == Kind.NAN_SAMPLES ? withNan(record, samples) : record, time));
    nextSample = samples.end();
    recordedUntil = time.to();
  }

  private static ProducerRecord<String, byte[]> withNan(
      ProducerRecord<String, byte[]> record, Samples samples) {
    Chunk chunk = Topic.CHUNKS.codec().decode(record.value());
    Arrays.fill(samples.microvolts()[0], Float.NaN);
    chunk.setMicrovolts(Microvolts.pack(samples.microvolts()));
    return Topic.CHUNKS.record(record.key(), chunk);
  }
}
