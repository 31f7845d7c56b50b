package io.ictus.training.fit;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import ai.djl.training.GradientCollector;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Network;
import io.ictus.training.network.Preset;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("soak")
@EnabledIfSystemProperty(named = "ictus.soak", matches = "true", disabledReason = "run by -Psoak")
class PaperPresetsIT {

  static Stream<Architecture> architectures() {
    return Stream.of("STCARN", "PMM", "RPS_ALEXNET", "HG_SANET", "MRP_NET", "MRP_NET_SINGLE")
        .map(Architecture::valueOf);
  }

  @ParameterizedTest
  @MethodSource("architectures")
  void oneStepMovesEveryLayer(Architecture architecture) {
    Recipe recipe = new Recipe(architecture, Preset.PAPER, Recipe.MIN_EXAMPLES, 1);
    Random random = new Random(1);
    List<ByteBuffer> images =
        Stream.generate(() -> new byte[recipe.frame().packedSize()])
            .limit(2)
            .map(
                bytes -> {
                  random.nextBytes(bytes);
                  return ByteBuffer.wrap(bytes);
                })
            .toList();
    try (Network network = recipe.newNetwork(2)) {
      List<NDArray> weights =
          network.parameters().stream().filter(array -> array.getShape().dimension() > 1).toList();
      List<NDArray> before =
          weights.stream().map(array -> array.stopGradient().duplicate()).toList();
      try (GradientCollector collector = network.manager().getEngine().newGradientCollector()) {
        collector.backward(
            network.logits(network.manager(), images, true).logSoftmax(1).sum().neg());
      }
      // Decay alone would move them too.
      assertThat(weights).allMatch(array -> array.getGradient().abs().max().getFloat() > 0);
      new AdamW(network.parameters(), network.weightDecay()).update(1, network.learningRate());
      for (int i = 0; i < weights.size(); i++) {
        assertThat((double) weights.get(i).sub(before.get(i)).abs().max().getFloat())
            .isStrictlyBetween(0.0, 2 * network.learningRate());
      }
    }
  }
}
