package io.ictus.cli.deploy;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.SessionRecords;
import io.ictus.schemas.event.Origin;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.Producer;

/**
 * A real-time source that writes to Kafka itself, and so never learns that its session was ended.
 */
final class KafkaSource implements LiveSource {
  private final Producer<String, byte[]> producer;
  private final LoopedPatient patient;
  private final RunLog log;
  private final SessionRecords records;
  private long nextSample;

  KafkaSource(Producer<String, byte[]> producer, String bed, LoopedPatient patient, RunLog log)
      throws ExecutionException, InterruptedException {
    this.producer = producer;
    this.patient = patient;
    this.log = log;
    records =
        new SessionRecords(
            Acquisition.newRealTimeSession(bed, Origin.SIMULATED, 1.0), patient.format);
    producer.send(records.opening()).get();
  }

  @Override
  public String session() {
    return records.session().getId();
  }

  @Override
  public boolean send(int second) throws ExecutionException, InterruptedException {
    producer.send(records.chunk(patient.at(second))).get();
    nextSample = patient.at(second).end();
    log.sent(session(), second, second + 1);
    return true;
  }

  @Override
  public void end() throws ExecutionException, InterruptedException {
    producer.send(records.ending(nextSample)).get();
  }

  @Override
  public void close() {}
}
