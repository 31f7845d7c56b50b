package io.ictus.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import com.google.protobuf.ByteString;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Network;
import io.ictus.training.network.Preset;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitialWeightsTest {
  private static final Recipe RECIPE =
      new Recipe(Architecture.RPS_ALEXNET, Preset.COMPACT, Recipe.MIN_EXAMPLES, 1);

  @TempDir Path folder;

  @Test
  void aForeignGraphGivesAllLayersButALastOneOfOtherClasses() throws IOException {
    ModelProto donor = export(Architecture.RPS_ALEXNET, 1000, 2);
    List<TensorProto> own = export(Architecture.RPS_ALEXNET, 3, 1).getGraph().getInitializerList();
    byte[] fitted = write(foreign(donor)).fitTo(RECIPE, 3);
    List<TensorProto> actual = ModelProto.parseFrom(fitted).getGraph().getInitializerList();
    int head = own.size() - 2;
    assertThat(actual.subList(0, head))
        .isEqualTo(donor.getGraph().getInitializerList().subList(0, head))
        .isNotEqualTo(own.subList(0, head));
    assertThat(actual.subList(head, own.size())).isEqualTo(own.subList(head, own.size()));
  }

  @Test
  void whatDoesNotFitIsRefusedWithItsCause() throws IOException {
    ModelProto.Builder donor = export(Architecture.RPS_ALEXNET, 2, 2).toBuilder();
    TensorProto.Builder first = donor.getGraphBuilder().getInitializerBuilder(0);
    byte[] nan = new byte[first.getRawData().size()];
    Arrays.fill(nan, (byte) -1);
    first.setRawData(ByteString.copyFrom(nan));
    assertRefused(write(donor.build()), "not finite");
    first.clearRawData();
    assertRefused(write(donor.build()), "32-bit floats");
    first.setDims(0, 64);
    assertRefused(
        write(donor.build()),
        "its layer 1 is Conv [[64, 3, 5, 5], [16]], not Conv [[16, 3, 5, 5], [16]]");
    assertRefused(write(export(Architecture.HG_SANET, 2, 2)), "layers with weights, not 13");
    assertRefused(
        new InitialWeights(Files.writeString(folder.resolve("x"), "weights")), "not ONNX");
    assertThatThrownBy(() -> new InitialWeights(folder.resolve("none")))
        .hasMessageEndingWith("no such file");
  }

  private static void assertRefused(InitialWeights weights, String cause) {
    assertThatThrownBy(() -> weights.fitTo(RECIPE, 2))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("does not fit the compact rps-alexnet")
        .hasMessageContaining(cause);
  }

  private InitialWeights write(ModelProto model) throws IOException {
    return new InitialWeights(Files.write(folder.resolve("donor.onnx"), model.toByteArray()));
  }

  /** As another exporter might write it: other names, another order, and lists of floats. */
  private static ModelProto foreign(ModelProto model) {
    ModelProto.Builder copy = model.toBuilder();
    GraphProto.Builder graph = copy.getGraphBuilder().clearInitializer();
    for (TensorProto tensor : model.getGraph().getInitializerList()) {
      TensorProto.Builder changed =
          tensor.toBuilder().setName("w_" + tensor.getName()).clearRawData();
      FloatBuffer values =
          tensor.getRawData().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
      while (values.hasRemaining()) {
        changed.addFloatData(values.get());
      }
      graph.addInitializer(0, changed);
    }
    for (NodeProto.Builder node : graph.getNodeBuilderList()) {
      IntStream.range(0, node.getInputCount())
          .forEach(i -> node.setInput(i, "w_" + node.getInput(i)));
    }
    return copy.build();
  }

  private static ModelProto export(Architecture architecture, int classes, int seed)
      throws IOException {
    try (Network network = new Network(architecture, Preset.COMPACT, classes, seed)) {
      return ModelProto.parseFrom(network.toOnnx());
    }
  }
}
