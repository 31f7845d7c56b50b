package io.ictus.model.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.model.Djl;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest.Member;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The padding that CUDA gets, tried on the CPU. */
class PaddingTest {
  @Test
  void onlyCudaPads() {
    assertThat(Provider.values()).filteredOn(Provider::padsBatches).containsExactly(Provider.CUDA);
  }

  @Test
  void paddingGivesOneShapeAndChangesNoOutputOfAnyNetwork() throws IOException {
    Djl.keepOffline();
    ModelBundle bundle = ModelBundle.open(ModelBundle.DEFAULT);
    Random random = new Random(1);
    for (Member member : bundle.manifest().members()) {
      FrameSpec spec = member.frameSpec();
      try (Graph plain = new Graph(bundle.graph(member), spec, Provider.CPU);
          Graph padded = new Graph(bundle.graph(member), spec, Provider.CPU, Path.of(""), true)) {
        for (int size : new int[] {Graph.MAX_BATCH + 3, 1}) {
          List<ByteBuffer> images =
              Stream.generate(() -> LoadedMember.noise(spec, random)).limit(size).toList();
          Map<String, float[]> expected = plain.run(images);
          Map<String, float[]> outputs = padded.run(images);
          assertThat(outputs).containsOnlyKeys(expected.keySet()).containsKey(Scorer.LOGITS);
          outputs.forEach(
              (name, values) ->
                  assertThat(values).as("%s of %s", name, member).isEqualTo(expected.get(name)));
        }
        assertThat(List.of(padded.batchSize(1), padded.batchSize(7))).containsOnly(Graph.MAX_BATCH);
        assertThat(plain.batchSize(7)).isEqualTo(7);
      }
    }
  }
}
