package io.ictus.training.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.onnx.proto.OnnxMl;
import io.ictus.model.inference.Graph;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.ProfileSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ProfileNetTest {
  private static final ProfileSpec SPEC = new ProfileSpec(16);
  private static final List<String> LABELS = List.of("C3-M2", "C4-M1", "Fpz-Cz");
  private static final int SECONDS = 45;

  /** Training computes it in one way, and the model server in another. */
  @Test
  void aSequenceOnPyTorchGivesWhatEachOfItsWindowsGivesOnOnnxRuntime() throws IOException {
    List<ByteBuffer> windows = windows();
    float[] sequence = new float[LABELS.size() * SECONDS * ProfileSpec.MEASURES];
    for (int second = 0; second < SECONDS; second++) {
      float[] values = SPEC.unpackAll(List.of(windows.get(second)));
      for (int d = 0; d < LABELS.size(); d++) {
        System.arraycopy(
            values,
            ((d + 1) * SPEC.seconds() - 1) * ProfileSpec.MEASURES,
            sequence,
            (d * SECONDS + second) * ProfileSpec.MEASURES,
            ProfileSpec.MEASURES);
      }
    }
    try (Network network = new Network(Architecture.PROFILE_NET, Preset.COMPACT, 2, 1)) {
      // Biases start at 0, which would hide a layer that treats missing seconds in another way.
      for (NDArray parameter : network.parameters()) {
        if (parameter.getShape().dimension() == 1) {
          parameter.addi(network.manager().randomUniform(-0.3f, 0.3f, parameter.getShape()));
        }
      }
      Shape shape = new Shape(1, LABELS.size(), SECONDS, ProfileSpec.MEASURES);
      float[] expected =
          network.sequenceLogits(network.manager().create(sequence, shape), false).toFloatArray();
      byte[] onnx = network.toOnnx();
      assertThat(OnnxMl.ModelProto.parseFrom(onnx).getGraph().getNodeList())
          .extracting(OnnxMl.NodeProto::getOpType)
          .isSubsetOf(NetworkIT.TENSORRT_OPERATORS);
      try (Graph graph = new Graph(onnx, SPEC, Provider.CPU)) {
        Map<String, float[]> outputs = graph.run(windows);
        assertThat(outputs.get(Scorer.LOGITS)).containsExactly(expected, within(1e-3f));
        float[] shares = outputs.get(Scorer.DERIVATIONS);
        assertThat(shares[18 * 20] + shares[18 * 20 + 2]).isCloseTo(1, within(1e-5f));
        // All three derivations are flat by now.
        assertThat(expected[2 * 36] - expected[2 * 36 + 1]).isGreaterThan(15);
      }
    }
  }

  /** One derivation is flat from 10 s, and all are from 25 to 38 s. */
  private static List<ByteBuffer> windows() {
    Random random = new Random(1);
    float[][] channels = new float[LABELS.size()][SECONDS * 256];
    for (int c = 0; c < channels.length; c++) {
      for (int i = 0; i < channels[c].length; i++) {
        boolean flat = i >= (c == 1 ? 10 : 25) * 256 && i < 38 * 256;
        channels[c][i] = flat ? 0 : (float) (30 * (c + 1) * random.nextGaussian());
      }
    }
    List<ByteBuffer> windows = new ArrayList<>();
    new SignalPath(new SignalFormat(LABELS, 256), List.of(SPEC))
        .accept(new Samples(0, channels), window -> windows.add(window.images().get(SPEC.id())));
    return windows;
  }
}
