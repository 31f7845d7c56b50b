package io.ictus.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Codec;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.schemas.state.AlertingState;
import io.ictus.schemas.state.FramingState;
import io.ictus.signal.montage.Montage;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;

/**
 * Writes a synthetic year of a ward's records. Each bed has one simulated session a day with four
 * alerts, which makes eight steps. Every alert is acknowledged, and every ictal one has a verdict.
 *
 * <p>A full week of scores would take 60 GB for 200 beds, and a start reads only the last ten
 * minutes. So those are complete, and the rest of the week has one score in 600.
 */
final class PastYear {
  static final int DAYS = 364;
  static final int PARTITIONS = 4;
  static final String FRAMING_SESSIONS = "ictus-framing-sessions-changelog";
  static final String FRAMING_EPOCHS = "ictus-framing-epochs-changelog";
  static final String ALERTING_SESSIONS = "ictus-alerting-sessions-changelog";

  private static final String MODEL = "synthetic";
  private static final long DAY_SECONDS = Duration.ofDays(1).toSeconds();
  private static final int TREND_SECONDS = 600;
  private static final List<AlertKind> KINDS =
      List.of(AlertKind.POOR_SIGNAL, AlertKind.ICTAL, AlertKind.NO_SIGNAL, AlertKind.POOR_SIGNAL);
  static final int STEPS_A_DAY = 2 * KINDS.size();
  private static final Map<String, Float> SHARES =
      Montage.DOUBLE_BANANA.stream().collect(Collectors.toMap(name -> name, name -> 1f / 18));

  private final Producer<String, byte[]> producer;
  private final long nowMillis = System.currentTimeMillis();
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  private PastYear(Producer<String, byte[]> producer) {
    this.producer = producer;
  }

  static String bed(int number) {
    return "simulated-" + number;
  }

  /** The changelogs must exist. */
  static void write(Cluster cluster, int beds) throws Exception {
    try (Producer<String, byte[]> producer = cluster.producer()) {
      PastYear year = new PastYear(producer);
      for (int daysAgo = DAYS; daysAgo > 0; daysAgo--) {
        for (int bed = 0; bed < beds; bed++) {
          year.writeDay(bed(bed), daysAgo);
        }
      }
      producer.flush();
      if (year.failure.get() != null) {
        throw year.failure.get();
      }
    }
  }

  private void writeDay(String bed, int daysAgo) {
    String id = UUID.nameUUIDFromBytes((bed + "/" + daysAgo).getBytes(UTF_8)).toString();
    long opened = nowMillis - Duration.ofDays(daysAgo).toMillis();
    SessionRef session = new SessionRef(bed, id, Origin.SIMULATED, opened, null, true, 1.0);
    for (int i = 0; i < KINDS.size(); i++) {
      writeAlert(session, KINDS.get(i), 10_000 + 20_000 * i);
    }
    Session scored =
        new Session(session, SessionState.SCORED, DAY_SECONDS, (long) STEPS_A_DAY, DAY_SECONDS);
    send(Topic.SESSIONS, id, scored, session, DAY_SECONDS);
    if (daysAgo <= 7) {
      writeScores(session, daysAgo == 1 ? DAY_SECONDS - TREND_SECONDS : DAY_SECONDS);
      writeEndedState(session);
    }
  }

  private void writeAlert(SessionRef session, AlertKind kind, int onset) {
    String id = session.getId() + ":" + kind + ":" + onset;
    Alert alert =
        Alert.newBuilder()
            .setId(id)
            .setSession(session)
            .setKind(kind)
            .setPhase(AlertPhase.RAISED)
            .setPriority(kind == AlertKind.ICTAL ? Priority.HIGH : Priority.MEDIUM)
            .setOnsetSeconds(onset)
            .setAtSeconds(onset + 8)
            .setConfidence(0.9)
            .setChannels(Montage.DOUBLE_BANANA.subList(0, 3))
            .setModel(MODEL)
            .build();
    send(Topic.ALERTS, session.getBed(), alert, session, onset + 8);
    alert.setPhase(AlertPhase.CLEARED);
    alert.setAtSeconds(onset + 70);
    alert.setEndSeconds(onset + 60.0);
    alert.setReason(ClearReason.RESOLVED);
    send(Topic.ALERTS, session.getBed(), alert, session, onset + 70);
    writeReview(session, id, ReviewKind.ACKNOWLEDGED, onset + 80);
    if (kind == AlertKind.ICTAL) {
      writeReview(session, id, ReviewKind.TRUE_ALERT, onset + 900);
    }
  }

  private void writeReview(SessionRef session, String alert, ReviewKind kind, long second) {
    long millis = session.getOpenedAtMillis() + 1000 * second;
    Review review = new Review(alert, session.getId(), kind, "synthetic", millis, "", null, null);
    send(Topic.REVIEWS, alert, review, session, second);
  }

  private void writeScores(SessionRef session, long completeFrom) {
    Quality quality = new Quality(19, Map.of());
    for (long second = TREND_SECONDS;
        second <= DAY_SECONDS;
        second += second < completeFrom ? TREND_SECONDS : 1) {
      Score score = new Score(session, second, MODEL, 0.02f, SHARES, false, null, quality);
      send(Topic.SCORES, session.getBed(), score, session, second);
    }
  }

  /** The topologies remember an ended session for a week. */
  private void writeEndedState(SessionRef session) {
    long ended = session.getOpenedAtMillis() + 1000 * DAY_SECONDS;
    int partition = Utils.toPositive(Utils.murmur2(session.getBed().getBytes(UTF_8))) % PARTITIONS;
    FramingState framing =
        new FramingState(Montage.DOUBLE_BANANA, 256.0, ByteBuffer.allocate(0), true, ended);
    AlertingState alerting =
        AlertingState.newBuilder()
            .setSession(session)
            .setSecond(DAY_SECONDS)
            .setEnded(true)
            .setSeenAtMillis(ended)
            .build();
    Map.of(
            FRAMING_SESSIONS, Codec.of(FramingState.class).encode(framing),
            ALERTING_SESSIONS, Codec.of(AlertingState.class).encode(alerting))
        .forEach(
            (topic, value) -> send(new ProducerRecord<>(topic, partition, session.getId(), value)));
  }

  private <T extends SpecificRecord> void send(
      Topic<T> topic, String key, T value, SessionRef session, long second) {
    long millis = session.getOpenedAtMillis() + 1000 * second;
    send(new ProducerRecord<>(topic.name(), null, millis, key, topic.codec().encode(value)));
  }

  private void send(ProducerRecord<String, byte[]> record) {
    var unused = producer.send(record, (stored, error) -> failure.compareAndSet(null, error));
  }
}
