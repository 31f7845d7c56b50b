package io.ictus.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.TrendStep;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class TrendWriterTest {
  @Test
  void dropsWhatKafkaDoesNotTakeAndThenGoesOn() {
    Semaphore asked = new Semaphore(0);
    Semaphore answer = new Semaphore(0);
    var producer =
        new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer()) {
          private boolean first = true;

          @Override
          public List<PartitionInfo> partitionsFor(String topic) {
            if (first) {
              first = false;
              asked.release();
              answer.acquireUninterruptibly();
              throw new TimeoutException("no such topic");
            }
            return List.of();
          }
        };
    List<String> lines = new CopyOnWriteArrayList<>();

    try (TrendWriter writer =
        new TrendWriter(producer, new SkippedRecordLog(() -> 0, lines::add))) {
      writer.write(replayOn("lost"), new TrendStep("s", 4L, ByteBuffer.allocate(0), 0.5f));
      asked.acquireUninterruptibly();
      for (int i = 0; i < 10; i++) {
        writer.write(replayOn("bed"), new TrendStep("s", 8L, ByteBuffer.allocate(1 << 20), null));
      }
      answer.release();
    }

    assertThat(producer.history()).hasSize(8).allMatch(record -> record.key().equals("bed"));
    assertThat(lines).hasSize(3).last().asString().contains("no such topic");
  }

  private static SessionRef replayOn(String bed) {
    return new SessionRef(bed, "s", Origin.REPLAY, 0L, null, false, 1.0);
  }
}
