package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.runtime.SharedWard;
import io.ictus.runtime.StoredChunks;
import io.ictus.runtime.TestWard;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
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
}
