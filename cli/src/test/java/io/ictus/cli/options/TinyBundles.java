package io.ictus.cli.options;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.PreictalSettings;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.signal.frame.FrameSpec;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Bundles whose one network applies an operator to each value and adds the results. */
final class TinyBundles {
  static final String GRAPH = "net.onnx";

  private static final FrameSpec FRAME = FrameSpec.parse("profile-16s");
  private static final int FLOAT = TensorProto.DataType.FLOAT_VALUE;

  private TinyBundles() {}

  static ModelBundle working(String name, boolean predictor) {
    return of(name, predictor, "Abs");
  }

  /** Scores a blank image, and gives NaN for any image with a negative value. */
  static ModelBundle givingNaN(String name, boolean predictor) {
    return of(name, predictor, "Sqrt");
  }

  private static ModelBundle of(String name, boolean predictor, String operator) {
    byte[] onnx = graph(operator);
    return new ModelBundle(
        new ModelManifest(
            ModelManifest.FORMAT_VERSION,
            name,
            List.of(predictor ? "preictal 1-0 min" : "background", ModelManifest.ICTAL),
            List.of(
                new ModelManifest.Member(
                    "tiny", "tiny", GRAPH, ModelBundle.sha256(onnx), FRAME.id(), 1)),
            new AlertSettings(5, 0.9, 0.3, 15),
            Map.of(),
            JsonNodeFactory.instance.objectNode(),
            JsonNodeFactory.instance.objectNode(),
            predictor
                ? new ModelManifest.Predictor(
                    new PreictalSettings(10, 0.7, 15, 165, 180), true, false)
                : null),
        Map.of(GRAPH, onnx));
  }

  private static byte[] graph(String operator) {
    return ModelProto.newBuilder()
        .setIrVersion(8)
        .addOpsetImport(OperatorSetIdProto.newBuilder().setVersion(17))
        .setGraph(
            GraphProto.newBuilder()
                .setName("tiny")
                .addInput(tensor("images"))
                .addNode(node("Flatten", "flat", "images"))
                .addNode(node(operator, "mapped", "flat"))
                .addNode(node("MatMul", "logits", "mapped", "weights"))
                .addInitializer(
                    TensorProto.newBuilder()
                        .setName("weights")
                        .setDataType(FLOAT)
                        .addDims(FRAME.size())
                        .addDims(2)
                        .addAllFloatData(Collections.nCopies(2 * FRAME.size(), 0.001f)))
                .addOutput(tensor("logits")))
        .build()
        .toByteArray();
  }

  private static NodeProto.Builder node(String operator, String output, String... inputs) {
    return NodeProto.newBuilder()
        .setOpType(operator)
        .addOutput(output)
        .addAllInput(List.of(inputs));
  }

  private static ValueInfoProto.Builder tensor(String name) {
    return ValueInfoProto.newBuilder()
        .setName(name)
        .setType(
            TypeProto.newBuilder().setTensorType(TypeProto.Tensor.newBuilder().setElemType(FLOAT)));
  }
}
