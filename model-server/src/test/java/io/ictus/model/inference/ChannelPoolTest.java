package io.ictus.model.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ChannelPoolTest {
  private static final List<String> CLASSES = List.of("background", "ictal");

  @Test
  void theMostAlarmingQuarterDecides() {
    NetworkOutput output =
        ChannelPool.of(
            List.of("a", "b", "c", "d", "e"),
            new float[] {3, -3, 0, 4, 9, 0, 11, 13, 2, -2},
            CLASSES);
    assertThat(output.logits().array()).containsExactly(5.5f, 8.5f);
    assertThat(output.shares().get("b")).isCloseTo(0.52f, within(0.01f));
    assertThat(output.shares().values().stream().reduce(0f, Float::sum))
        .isCloseTo(1, within(1e-6f));
  }

  @Test
  void oneDerivationSpeaksForItself() {
    NetworkOutput output = ChannelPool.of(List.of("a"), new float[] {900, -900}, CLASSES);
    assertThat(output.logits().array()).containsExactly(900, -900);
    assertThat(output.shares()).isEqualTo(Map.of("a", 1f));
  }

  @Test
  void noDerivationIsNeitherIctalNorPreictal() {
    assertThat(
            ChannelPool.of(List.of(), new float[0], List.of("interictal", "preictal-1", "ictal"))
                .logits()
                .array())
        .containsExactly(0, -10, -10);
  }
}
