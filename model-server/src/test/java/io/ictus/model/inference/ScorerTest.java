package io.ictus.model.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.model.bundle.ModelBundle;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScorerTest {
  private static final SessionRef SESSION =
      new SessionRef("bed", "s", Origin.SIMULATED, 0L, null, false, 1.0);

  @Test
  void withoutAGpuRuntimeTheChoiceFallsToTheCpuAndADemandFails() throws IOException {
    ModelBundle bundle = ModelBundle.open(ModelBundle.DEFAULT);
    try (Scorer scorer = Scorer.load(bundle, List.of(Provider.values()))) {
      assertThat(scorer.provider()).isEqualTo(Provider.CPU);
    }
    assertThatThrownBy(() -> Scorer.load(bundle, List.of(Provider.TENSORRT)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("cannot run on TENSORRT");
  }

  @ParameterizedTest
  @CsvSource({
    "F3 C3 P3 O1,F3-C3 C3-P3 P3-O1",
    "Fp1 F7 T7 P7 O1 F3 C3 P3 Fp2 F4 C4 P4 O2 Fz Cz Pz,FP1-F7 F7-T7 T7-P7 P7-O1 FP1-F3 F3-C3 C3-P3 P3-O1 FP2-F4 F4-C4 C4-P4 P4-O2 FZ-CZ CZ-PZ"
  })
  void aScoreDoesNotDependOnWhatSharesItsBatch(String electrodes, String pairs) throws IOException {
    List<String> labels = List.of(electrodes.split(" "));
    try (Scorer scorer =
        Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU))) {
      Random random = new Random(1);
      float[][] noise = new float[labels.size()][40 * 256];
      Arrays.stream(noise)
          .forEach(
              channel ->
                  IntStream.range(0, channel.length)
                      .forEach(
                          i ->
                              channel[i] =
                                  (float)
                                      (20 * random.nextGaussian()
                                          + i / 99.0 * Math.sin(i / 9.0) * random.nextDouble())));
      List<Frame> frames = new ArrayList<>();
      new SignalPath(new SignalFormat(labels, 256), scorer.manifest().frames())
          .accept(
              new Samples(0, noise),
              window ->
                  frames.add(new Frame(SESSION, window.endSecond(), window.images(), false, null)));
      frames.add(20, new Frame(SESSION, 20L, Map.of(), true, null));

      List<Score> together = scorer.score(frames);
      assertThat(together).extracting(Score::getIctal).doesNotHaveDuplicates();
      assertThat(together.get(0).getDerivations()).containsOnlyKeys(pairs.split(" "));
      for (int size : new int[] {1, 2, 3, 7, 16}) {
        List<Score> apart = new ArrayList<>();
        for (int from = 0; from < frames.size(); from += size) {
          apart.addAll(scorer.score(frames.subList(from, Math.min(frames.size(), from + size))));
        }
        assertThat(apart).as("in batches of %s", size).isEqualTo(together);
      }
    }
  }

  @Test
  void aFrameMadeForAnotherModelIsRefused() throws IOException {
    try (Scorer scorer =
        Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU))) {
      assertThatThrownBy(
              () ->
                  scorer.check(
                      new Frame(
                          SESSION, 1L, Map.of("mas-3s", ByteBuffer.allocate(5)), false, null)))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("image");
    }
  }
}
