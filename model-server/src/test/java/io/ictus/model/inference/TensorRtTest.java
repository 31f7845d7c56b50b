package io.ictus.model.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.signal.frame.MasSpec;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TensorRtTest {
  @Test
  void oneProfileCoversEverySizeOfBatch() {
    assertThat(TensorRt.options(new MasSpec(3), Path.of("engines")))
        .containsEntry("trt_profile_min_shapes", "images:1x3x23x25")
        .containsEntry("trt_profile_max_shapes", "images:" + Graph.MAX_BATCH + "x3x23x25");
  }

  @Test
  void graphsThatDifferOnlyInAWeightDoNotShareAnEngine() {
    EngineCache cache = new EngineCache(Path.of("engines"));
    assertThat(cache.folderOf(new byte[] {1, 2}))
        .isEqualTo(cache.folderOf(new byte[] {1, 2}))
        .isNotEqualTo(cache.folderOf(new byte[] {1, 3}));
  }
}
