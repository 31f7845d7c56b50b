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
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("soak")
class NetworkIT {
  /** Those that onnx-tensorrt's docs/operators.md lists for FP16, as far as they are needed. */
  static final List<String> TENSORRT_OPERATORS =
      List.of(
          "Add",
          "BatchNormalization",
          "Concat",
          "Conv",
          "Gemm",
          "GlobalAveragePool",
          "Identity",
          "LRN",
          "LSTM",
          "LeakyRelu",
          "MatMul",
          "MaxPool",
          "Min",
          "Mul",
          "ReduceSum",
          "Relu",
          "Reshape",
          "Sigmoid",
          "Slice",
          "Softmax",
          "Split",
          "Squeeze",
          "Tanh",
          "Transpose");

  @EnabledIfSystemProperty(named = "ictus.soak", matches = "true", disabledReason = "run by -Psoak")
  @ParameterizedTest
  @CsvSource({"PMM,3", "RPS_ALEXNET,2", "HG_SANET,2", "STCARN,2", "MRP_NET,2"})
  void theExportsAgreeAtThePapersSizes(Architecture architecture, int batchSize) throws Exception {
    onnxRuntimeComputesWhatPyTorchDoes(architecture, Preset.PAPER, batchSize);
  }

  @ParameterizedTest
  @CsvSource({
    "STCARN,COMPACT,5",
    "MRP_NET,COMPACT,5",
    "RHYTHM_NET,COMPACT,5",
    "SPECTRUM_NET,COMPACT,5",
    "MRP_NET_SINGLE,COMPACT,5",
    "PMM,COMPACT,5",
    "RPS_ALEXNET,COMPACT,5",
    "HG_SANET,COMPACT,5"
  })
  void onnxRuntimeComputesWhatPyTorchDoes(Architecture architecture, Preset preset, int batchSize)
      throws Exception {
    FrameSpec spec = architecture.frame(preset);
    Random random = new Random(1);
    List<ByteBuffer> images =
        IntStream.range(0, batchSize)
            .mapToObj(
                image -> {
                  byte[] bytes = new byte[spec.packedSize()];
                  int brightest = 20 + 107 * image / (batchSize - 1);
                  IntStream.range(0, bytes.length)
                      .forEach(i -> bytes[i] = (byte) random.nextInt(brightest));
                  return ByteBuffer.wrap(bytes);
                })
            .toList();
    try (Network network = new Network(architecture, preset, 3, 1);
        Model model = Model.newInstance("exported", Device.cpu(), "OnnxRuntime")) {
      // Biases start at 0 and variances at 1, which would hide a mix-up between them.
      for (NDArray parameter : network.parameters()) {
        if (parameter.getShape().dimension() == 1) {
          parameter.addi(network.manager().randomUniform(-0.3f, 0.3f, parameter.getShape()));
        }
      }
      // Until its normalisation has seen data, PMM's attention is so sharp that rounding decides
      // it.
      for (int i = 0; architecture == Architecture.PMM && i < 30; i++) {
        network.logits(network.manager(), images, true).close();
      }
      float[] expected = network.logits(network.manager(), images, false).toFloatArray();
      byte[] onnx = network.toOnnx();
      OnnxMl.GraphProto graph = OnnxMl.ModelProto.parseFrom(onnx).getGraph();
      assertThat(graph.getNodeList())
          .extracting(OnnxMl.NodeProto::getOpType)
          .isSubsetOf(TENSORRT_OPERATORS);
      assertThat(graph.getInput(0).getName())
          .as("the name in TensorRT's shape profile")
          .isEqualTo("images");
      model.load(new ByteArrayInputStream(onnx));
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
        assertThat(Math.abs(expected[0] - expected[expected.length - 3]))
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
    // A profile frame starts with its number of derivations.
    image[0] = 18;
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

  @Test
  void singleChannelMrpNetHasTheSameLayers() throws IOException {
    OnnxMl.GraphProto graph = export(Architecture.MRP_NET_SINGLE);
    assertThat(inputShape(graph)).containsExactly(1L, 640L, 640L);
    assertThat(weights(graph)).isEqualTo(weights(export(Architecture.MRP_NET)));
  }

  @Test
  void alexNetHasCaffesLayers() throws IOException {
    OnnxMl.GraphProto graph = export(Architecture.RPS_ALEXNET);
    assertThat(inputShape(graph)).containsExactly(3L, 227L, 227L);
    assertThat(weights(graph))
        .containsExactly(
            "96x3x11x11",
            "256x48x5x5",
            "384x256x3x3",
            "384x192x3x3",
            "256x192x3x3",
            "4096x9216",
            "4096x4096",
            "2x4096");
    assertThat(count(graph, "LRN")).isEqualTo(2);
    assertThat(count(graph, "MaxPool")).isEqualTo(3);
  }

  @Test
  void pmmHasThePapersLayers() throws IOException {
    OnnxMl.GraphProto graph = export(Architecture.PMM);
    assertThat(inputShape(graph)).containsExactly(1L, 1L, 178L);
    assertThat(weights(graph))
        .containsExactlyElementsOf(
            Stream.of(
                    List.of("128x1x1x5"),
                    Collections.nCopies(2 * 4, "128x128x1x5"), // four encoding blocks
                    Collections.nCopies(2 * 3, "512x128"), // three LSTMs, input and recurrent
                    Collections.nCopies(3 + 3, "128x128"), // Q, K and V; each attention's output
                    List.of("128x384x1x1", "2x128"))
                .flatMap(List::stream)
                .toList());
    assertThat(count(graph, "LeakyRelu")).isEqualTo(4);
    assertThat(count(graph, "Tanh"))
        .as("two for each step at rates 1, 2 and 4")
        .isEqualTo(2 * (12 + 6 + 3));
    assertThat(count(graph, "Softmax")).isEqualTo(3);
  }

  @Test
  void hgSanetHasThePapersBranches() throws IOException {
    OnnxMl.GraphProto graph = export(Architecture.HG_SANET);
    assertThat(inputShape(graph)).containsExactly(2L, 256L, 256L);
    assertThat(String.join(" ", weights(graph)))
        .isEqualTo(
            "32x1x1x5 64x32x1x5 128x64x1x5 256x4096 " // along time
                + "32x1x3x3 64x32x3x3 128x64x3x3 256x4096 " // time and frequency
                + "32x1x5x5 64x32x3x3 64x64x3x3 64x32x1x1 128x64x3x3 128x128x3x3 128x64x1x1 256x128 "
                + "256x256 256x256 256x256 256x256 2x768");
    assertThat(graph.getInitializerList())
        .as("three tokens in two heads")
        .anyMatch(shape -> shape.getInt64DataList().equals(List.of(-1L, 3L, 2L, 128L)));
  }

  private static List<String> weights(OnnxMl.GraphProto graph) {
    return graph.getInitializerList().stream()
        .filter(weights -> weights.getDimsCount() > 1)
        .map(
            weights ->
                weights.getDimsList().stream()
                    .map(String::valueOf)
                    .collect(Collectors.joining("x")))
        .toList();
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
