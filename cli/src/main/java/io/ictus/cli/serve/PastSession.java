package io.ictus.cli.serve;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.Pace;
import io.ictus.ingest.simulator.PastEeg;
import io.ictus.model.Ward;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.schemas.state.KeptStretch;
import io.ictus.schemas.state.SessionNotes;
import io.ictus.schemas.state.StayChange;
import io.ictus.schemas.state.StayEvent;
import io.ictus.schemas.state.TrendStep;
import io.ictus.signal.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * A demo patient's admission and ended session, as the records that a service would have left. None
 * goes to a topic that a stage reads, so the past is never scored again or found to be silent.
 */
final class PastSession {
  private static final String BY = "Demo (simulated)";
  private static final int BEFORE_SEIZURE_SECONDS = 8;
  private static final int AFTER_SEIZURE_SECONDS = 42;

  private final DemoPatient patient;
  private final PastEeg eeg;
  private final SessionRef session;

  PastSession(DemoPatient patient, long seconds, long endMillis) {
    this.patient = patient;
    eeg = new PastEeg(patient.scenario().seed(), patient.course(), seconds);
    session = Acquisition.newRealTimeSession(patient.bed(), Origin.SIMULATED);
    session.setOpenedAtMillis(endMillis - 1000 * seconds);
  }

  PastStretch stretch(long from, long to, Pace pace) {
    return new PastStretch(session, eeg, Math.max(0, from), Math.min(eeg.seconds(), to), pace);
  }

  ProducerRecord<String, byte[]> admission() {
    StayEvent event =
        StayEvent.newBuilder()
            .setStay(UUID.randomUUID().toString())
            .setChange(StayChange.ADMITTED)
            .setPatient(patient.code())
            .setBed(patient.bed())
            .setBy(BY)
            .setAtMillis(millisAt(0))
            .build();
    return dated(Topic.STAYS, event.getStay(), event, 0);
  }

  /** Scores the seizures, and returns the session with their alerts, acknowledged. */
  List<ProducerRecord<String, byte[]>> withSeizures(Ward ward) {
    List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    long alerts = 0;
    for (PastStretch stretch : seizures()) {
      PastStretch.Scored scored = stretch.score(ward);
      for (Alert alert : scored.alerts()) {
        if (alert.getPhase() == AlertPhase.CLEARED) {
          records.add(acknowledgement(alert));
        }
        records.add(dated(Topic.ALERTS, patient.bed(), alert, alert.getAtSeconds()));
        alerts++;
      }
      records.addAll(recordsOf(scored.probabilities()));
    }
    if (eeg.seconds() > 0) {
      Session ended =
          new Session(session, SessionState.SCORED, eeg.seconds(), alerts, eeg.seconds());
      records.add(dated(Topic.SESSIONS, session.getId(), ended, (double) eeg.seconds()));
    }
    return records;
  }

  /**
   * Stores the EEG of each seizure where the gateway keeps it, with the note that finds it there.
   */
  void storeSeizureEeg(Producer<String, byte[]> producer)
      throws ExecutionException, InterruptedException {
    for (PastStretch stretch : seizures()) {
      List<Samples> seconds = stretch.samples();
      List<Future<RecordMetadata>> sent =
          seconds.stream().map(this::chunk).map(producer::send).toList();
      RecordMetadata first = sent.get(0).get();
      long from = stretch.to() - seconds.size();
      long endOffset = sent.get(sent.size() - 1).get().offset() + 1;
      KeptStretch kept =
          new KeptStretch(from, stretch.to(), first.partition(), first.offset(), endOffset);
      SessionNotes note = new SessionNotes(session.getId(), null, 0.0, List.of(), kept);
      producer.send(Topic.NOTES.record(session.getId() + "/kept/" + from, note)).get();
    }
  }

  List<ProducerRecord<String, byte[]>> recordsOf(List<TrendStep> steps) {
    return steps.stream().map(step -> Topic.TRENDS.record(patient.bed(), step)).toList();
  }

  private List<PastStretch> seizures() {
    long after = PastEeg.SEIZURE_SECONDS + AFTER_SEIZURE_SECONDS;
    return eeg.onsets().stream()
        .map(onset -> stretch(onset - BEFORE_SEIZURE_SECONDS, onset + after, Pace.UNLIMITED))
        .toList();
  }

  private ProducerRecord<String, byte[]> acknowledgement(Alert alert) {
    Review review =
        Review.newBuilder()
            .setSubject(alert.getId())
            .setSession(session.getId())
            .setKind(ReviewKind.ACKNOWLEDGED)
            .setBy(BY)
            .setAtMillis(millisAt(alert.getAtSeconds()))
            .build();
    return dated(Topic.REVIEWS, alert.getId(), review, alert.getAtSeconds());
  }

  private ProducerRecord<String, byte[]> chunk(Samples block) {
    double rateHz = eeg.format().rateHz();
    Chunk chunk =
        new Chunk(
            session,
            eeg.format().channels(),
            rateHz,
            block.first(),
            Microvolts.pack(block.microvolts()),
            false);
    return dated(Topic.SEIZURE_CHUNKS, patient.bed(), chunk, block.end() / rateHz);
  }

  private <T extends SpecificRecord> ProducerRecord<String, byte[]> dated(
      Topic<T> topic, String key, T value, double second) {
    return new ProducerRecord<>(
        topic.name(), null, millisAt(second), key, topic.codec().encode(value));
  }

  private long millisAt(double second) {
    return session.getOpenedAtMillis() + Math.round(1000 * second);
  }
}
