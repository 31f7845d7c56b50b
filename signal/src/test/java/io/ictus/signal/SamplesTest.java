package io.ictus.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class SamplesTest {
  @Test
  void aSliceBeyondTheBlockIsRefusedAndNotPadded() {
    Samples block = new Samples(10, new float[][] {{1, 2, 3}});
    assertThat(block.slice(11, 13).microvolts()[0]).containsExactly(2, 3);
    assertThatThrownBy(() -> block.slice(11, 14)).isInstanceOf(IndexOutOfBoundsException.class);
  }
}
