package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.runtime.SharedWard;
import io.ictus.runtime.StoredChunks;
import io.ictus.runtime.TestWard;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The path without a spool, from a machine whose clock is wrong and then steps. */
@Timeout(120)
@ExtendWith(SharedWard.class)
class WrongClockIT {
  @ParameterizedTest
  @ValueSource(longs = {120, 20, -3 * 24 * 60})
  void recordsAreDatedByTheBroker(long minutesFast, TestWard ward) {
    long start = System.currentTimeMillis();
    AtomicLong error = new AtomicLong(minutesFast * 60_000);
    Simulator source = new Simulator(Scenario.background(1, 2));
    SessionRef session = Acquisition.newRealTimeSession("direct" + minutesFast, Origin.SIMULATED);
    session.setOpenedAtMillis(start + error.get());
    SessionRecords records = new SessionRecords(session, source.format());
    try (StoredChunks stored = new StoredChunks(ward.broker.cluster())) {
      try (Outbox outbox =
          new DirectOutbox(
              ward.broker.cluster().producer(), () -> System.currentTimeMillis() + error.get())) {
        outbox.send(records.opening());
        outbox.send(records.chunk(source.read().orElseThrow()));
        error.set(-error.get());
        outbox.send(records.chunk(source.read().orElseThrow()));
        outbox.send(records.ending(512));
      }
      long end = System.currentTimeMillis();
      assertThat(stored.awaitEnd(session))
          .hasSize(3)
          .allSatisfy(
              one -> {
                assertThat(one.timestampMillis()).isBetween(start - 10_000, end);
                assertThat(one.value().getSession().getOpenedAtMillis())
                    .isBetween(start - 10_000, end);
              });
    }
  }

  @ParameterizedTest
  @CsvSource({"0, false", "20, true"})
  void theBrokerIsAskedOnlyIfItHasAnotherClockAndARefusalToTellStopsNothing(
      long minutesSlow, boolean asks, TestWard ward) {
    List<ProducerRecord<String, byte[]>> probes = new ArrayList<>();
    Producer<String, byte[]> restricted =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", ward.broker.cluster().bootstrap()),
            new StringSerializer(),
            new ByteArraySerializer()) {
          @Override
          public Future<RecordMetadata> send(ProducerRecord<String, byte[]> record, Callback done) {
            if (!record.topic().equals("eeg.assignments")) {
              return super.send(record, done);
            }
            probes.add(record);
            return CompletableFuture.failedFuture(new TopicAuthorizationException("forbidden"));
          }
        };
    SessionRef session = Acquisition.newRealTimeSession("asks" + minutesSlow, Origin.SIMULATED);
    SignalFormat format = new Simulator(Scenario.background(1, 1)).format();
    try (StoredChunks stored = new StoredChunks(ward.broker.cluster())) {
      try (Outbox outbox =
          new DirectOutbox(restricted, () -> System.currentTimeMillis() - minutesSlow * 60_000)) {
        outbox.send(new SessionRecords(session, format).ending(0));
      }
      assertThat(stored.awaitEnd(session)).hasSize(1);
    }
    assertThat(probes)
        .hasSize(asks ? 1 : 0)
        .allSatisfy(
            probe ->
                assertThatThrownBy(() -> Acquisition.checkBed(probe.key()))
                    .isInstanceOf(InvalidInputException.class));
  }
}
