package io.ictus.training.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.Device;
import ai.djl.Model;
import ai.djl.inference.Predictor;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.GradientCollector;
import ai.djl.translate.NoopTranslator;
import ai.onnx.proto.OnnxMl;
import io.ictus.model.inference.Scorer;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class NetworkTest {
  @ParameterizedTest
  @CsvSource({
    "STCARN,COMPACT,5",
    "MRP_NET,COMPACT,5",
    "RHYTHM_NET,COMPACT,5",
    "SPECTRUM_NET,COMPACT,5",
    "STCARN,PAPER,2",
    "MRP_NET,PAPER,2"
  })
  void onnxRuntimeComputesWhatPyTorchDoes(Architecture architecture, Preset preset, int batchSize)
      throws Exception {
    FrameSpec spec = architecture.frame(preset);
    Random random = new Random(1);
    List<ByteBuffer> images =
        Stream.generate(
                () -> {
                  byte[] bytes = new byte[spec.packedSize()];
                  int brightest = random.nextInt(20, 127);
                  IntStream.range(0, bytes.length)
                      .forEach(i -> bytes[i] = (byte) random.nextInt(brightest));
                  return ByteBuffer.wrap(bytes);
                })
            .limit(batchSize)
            .toList();
    try (Network network = new Network(architecture, preset, 3, 1);
        Model model = Model.newInstance("exported", Device.cpu(), "OnnxRuntime")) {
      // Biases start at 0 and variances at 1, which would hide a mix-up between them.
      for (NDArray parameter : network.parameters()) {
        if (parameter.getShape().dimension() == 1) {
          parameter.addi(network.manager().randomUniform(-0.3f, 0.3f, parameter.getShape()));
        }
      }
      float[] expected = network.logits(network.manager(), images, false).toFloatArray();
      model.load(new ByteArrayInputStream(network.toOnnx()));
      try (Predictor<NDList, NDList> predictor = model.newPredictor(new NoopTranslator())) {
        NDArray input =
            model
                .getNDManager()
                .create(spec.unpackAll(images), new Shape(spec.batchShape(batchSize)));
        float scale =
            (float)
                IntStream.range(0, expected.length)
                    .mapToDouble(i -> Math.abs(expected[i]))
                    .max()
                    .orElseThrow();
        assertThat(predictor.predict(new NDList(input)).get(Scorer.LOGITS).toFloatArray())
            .hasSize(3 * batchSize)
            .containsExactly(expected, within(1e-4f * scale));
        assertThat(Math.abs(expected[0] - expected[3]))
            .as("the images matter")
            .isGreaterThan(1e-3f * scale);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aGarbageCollectionBeforeTheBackwardPassChangesNoGradient(Architecture architecture)
      throws InterruptedException {
    assertThat(firstGradient(architecture, true)).isEqualTo(firstGradient(architecture, false));
  }

  private static float[] firstGradient(Architecture architecture, boolean collect)
      throws InterruptedException {
    byte[] image = new byte[architecture.frame(Preset.COMPACT).packedSize()];
    new Random(1).nextBytes(image);
    try (Network network = new Network(architecture, Preset.COMPACT, 2, 1);
        GradientCollector collector = network.manager().getEngine().newGradientCollector()) {
      NDArray loss =
          network
              .logits(
                  network.manager(),
                  List.of(ByteBuffer.wrap(image), ByteBuffer.allocate(image.length)),
                  true)
              .square()
              .sum();
      if (collect) {
        System.gc();
        // Buffers are freed on a thread that cannot be awaited.
        Thread.sleep(200);
      }
      collector.backward(loss);
      return network.parameters().get(0).getGradient().toFloatArray();
    }
  }

  @ParameterizedTest
  @EnumSource
  void weightsComeBackFromTheirExport(Architecture architecture) {
    try (Network trained = new Network(architecture, Preset.COMPACT, 2, 1);
        Network fresh = new Network(architecture, Preset.COMPACT, 2, 2);
        Network other = new Network(architecture, Preset.COMPACT, 3, 2)) {
      trained
          .parameters()
          .forEach(array -> array.addi(trained.manager().randomUniform(0, 0.1f, array.getShape())));
      assertThat(Arrays.equals(fresh.toOnnx(), trained.toOnnx())).isFalse();
      fresh.load(trained.toOnnx());
      assertThat(fresh.toOnnx()).isEqualTo(trained.toOnnx());
      assertThatThrownBy(() -> other.load(trained.toOnnx()))
          .isInstanceOf(InvalidInputException.class);
    }
  }

  @Test
  void stcarnHasThePapersLayers() throws IOException {
    OnnxMl.GraphProto graph = export(Architecture.STCARN);
    assertThat(inputShape(graph)).containsExactly(3L, 23L, 25L);
    assertThat(filters(graph, 3))
        .containsExactly(
            64L, 64L, 64L, 64L, 64L, 128L, 128L, 128L, 128L, 256L, 256L, 256L, 256L, 512L, 512L,
            512L, 512L);
    assertThat(count(graph, "Sigmoid")).as("squeeze-and-excitation gates").isEqualTo(8);
    assertThat(count(graph, "LSTM")).isEqualTo(2);
  }

  @Test
  void mrpNetHasThePapersLayers() throws IOException {
    OnnxMl.GraphProto graph = export(Architecture.MRP_NET);
    assertThat(inputShape(graph)).containsExactly(1L, 640L, 640L);
    assertThat(filters(graph, 7)).containsExactly(64L);
    assertThat(filters(graph, 3))
        .containsExactly(
            64L, 64L, 64L, 64L, 128L, 128L, 128L, 128L, 256L, 256L, 256L, 256L, 512L, 512L, 512L,
            512L);
    assertThat(filters(graph, 1))
        .as("query, key, value, two summaries, output, three shortcuts")
        .containsExactly(32L, 32L, 32L, 1L, 1L, 64L, 128L, 256L, 512L);
    assertThat(count(graph, "Softmax")).isEqualTo(2);
  }

  private static OnnxMl.GraphProto export(Architecture architecture) throws IOException {
    try (Network network = new Network(architecture, Preset.PAPER, 2, 1)) {
      return OnnxMl.ModelProto.parseFrom(network.toOnnx()).getGraph();
    }
  }

  private static List<Long> inputShape(OnnxMl.GraphProto graph) {
    return graph.getInput(0).getType().getTensorType().getShape().getDimList().stream()
        .skip(1)
        .map(OnnxMl.TensorShapeProto.Dimension::getDimValue)
        .toList();
  }

  private static List<Long> filters(OnnxMl.GraphProto graph, int kernel) {
    return graph.getInitializerList().stream()
        .filter(weights -> weights.getDimsCount() == 4 && weights.getDims(3) == kernel)
        .map(weights -> weights.getDims(0))
        .toList();
  }

  private static long count(OnnxMl.GraphProto graph, String operator) {
    return graph.getNodeList().stream().filter(node -> node.getOpType().equals(operator)).count();
  }
}
