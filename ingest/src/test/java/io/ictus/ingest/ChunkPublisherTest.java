package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.event.Origin;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ChunkPublisherTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aProgramsMockGetsOnlyTheSessionsRecords(boolean answers) throws Exception {
    MockProducer<String, byte[]> mock =
        new MockProducer<>(answers, null, new StringSerializer(), new ByteArraySerializer());
    try (ChunkPublisher publisher = new ChunkPublisher(mock)) {
      new Acquisition(
              Acquisition.newRealTimeSession("bed", Origin.SIMULATED),
              new Simulator(Scenario.background(1, 1)))
          .run(publisher, Pace.UNLIMITED);
    }
    assertThat(mock.history())
        .extracting(ProducerRecord::topic)
        .containsExactly("eeg.sessions", "eeg.chunks", "eeg.chunks");
  }
}
