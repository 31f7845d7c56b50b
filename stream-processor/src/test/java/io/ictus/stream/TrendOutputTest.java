package io.ictus.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.state.TrendStep;
import io.ictus.signal.frame.MasSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrendOutputTest {
  @TempDir Path folder;

  @Test
  void aRestartGivesTheSameStepsAndRepeatsTheLast() {
    List<TrendStep> expected = new ArrayList<>();
    List<TrendStep> after = new ArrayList<>();
    try (Framing first = new Framing(folder.resolve("first"), writingTo(expected));
        Framing next = new Framing(folder.resolve("next"), writingTo(after))) {
      first.send("bed", 0, 9);
      first.copyTo(next, FramingTopology.SESSIONS, FramingTopology.EPOCHS);
      first.send("bed", 9, 16);
      next.send("bed", 9, 16);
    }

    assertThat(expected).extracting(TrendStep::getEndSecond).containsExactly(4L, 8L, 12L, 16L);
    assertThat(after).isEqualTo(expected.subList(1, 4));
  }

  @Test
  void aFailingWriterCostsNoFrame() {
    Topology topology =
        FramingTopology.build(
            Framing.SPECS,
            (session, step) -> {
              throw new IllegalStateException("a test of a failing writer");
            });
    try (Framing framing = new Framing(folder, topology)) {
      framing.send("bed", 0, 9);

      assertThat(framing.frames()).hasSize(9);
      assertThat(framing.reasons()).isEmpty();
    }
  }

  private static Topology writingTo(List<TrendStep> steps) {
    return FramingTopology.build(List.of(new MasSpec(6)), (session, step) -> steps.add(step));
  }
}
