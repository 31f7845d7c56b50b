package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

class ThrottledSourceTest {
  private final ThrottledSource replay =
      new ThrottledSource(new Simulator(Scenario.background(1, 1000)));

  @Test
  void aReplayYieldsWhileLiveBedsAreLateAndRecoversWhenTheyAreNot() throws IOException {
    observe(Origin.LIVE, 1000, 20);
    assertThat(readUntilFull()).isEqualTo(5);
    observe(Origin.LIVE, 50, 200);
    assertThat(readUntilFull()).isEqualTo(124);
  }

  @Test
  void anotherReplaysQueueIsNoReasonToYield() throws IOException {
    observe(Origin.REPLAY, 1000, 20);
    assertThat(readUntilFull()).isEqualTo(129);
  }

  private int readUntilFull() throws IOException {
    int seconds = 0;
    for (; !replay.isFull(); seconds++) {
      replay.read();
    }
    return seconds;
  }

  private void observe(Origin origin, long delayMillis, int times) {
    Score score =
        new Score(
            Acquisition.newSession("bed", origin, null),
            1L,
            "model",
            0f,
            Map.of(),
            false,
            null,
            null);
    for (int i = 0; i < times; i++) {
      replay.observe(
          new TopicReader.Stored<>(
              "bed", score, 0, 0, delayMillis, Stamps.after(new RecordHeaders(), 0)));
    }
  }
}
