package io.ictus.training.fit;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.ictus.signal.InvalidInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Copies weights between ONNX graphs that name them differently. Layers are paired in order. The
 * target's last layer keeps its weights if the source has a different number of classes.
 */
final class WeightTransfer {
  private static final Set<String> WEIGHTED = Set.of("Conv", "Gemm", "BatchNormalization", "LSTM");

  private record Layer(NodeProto node, List<TensorProto> weights) {
    String shape() {
      boolean transposed =
          node.getAttributeList().stream()
              .anyMatch(a -> a.getName().equals("transB") && a.getI() == 1);
      return node.getOpType()
          + (node.getOpType().equals("Gemm") && !transposed ? " without transB " : " ")
          + weights.stream().map(TensorProto::getDimsList).toList();
    }
  }

  private WeightTransfer() {}

  static byte[] copy(byte[] source, byte[] target) {
    ModelProto.Builder model = parse(target).toBuilder();
    List<Layer> ours = layers(model.getGraph());
    List<Layer> theirs = layers(parse(source).getGraph());
    if (theirs.size() != ours.size()) {
      throw new InvalidInputException(
          "it has %s layers with weights, not %s".formatted(theirs.size(), ours.size()));
    }
    Map<String, ByteString> values = new HashMap<>();
    for (int i = 0; i < ours.size(); i++) {
      Layer own = ours.get(i);
      Layer other = theirs.get(i);
      if (other.shape().equals(own.shape())) {
        for (int w = 0; w < own.weights().size(); w++) {
          TensorProto tensor = own.weights().get(w);
          values.put(tensor.getName(), floats(other.weights().get(w), tensor.getRawData().size()));
        }
      } else if (i < ours.size() - 1) {
        throw new InvalidInputException(
            "its layer %s is %s, not %s".formatted(i + 1, other.shape(), own.shape()));
      }
    }
    for (TensorProto.Builder tensor : model.getGraphBuilder().getInitializerBuilderList()) {
      Optional.ofNullable(values.get(tensor.getName())).ifPresent(tensor::setRawData);
    }
    return model.build().toByteArray();
  }

  private static ModelProto parse(byte[] onnx) {
    try {
      return ModelProto.parseFrom(onnx);
    } catch (InvalidProtocolBufferException e) {
      throw new InvalidInputException("it is not ONNX", e);
    }
  }

  private static List<Layer> layers(GraphProto graph) {
    Map<String, TensorProto> constants = new HashMap<>();
    graph.getInitializerList().forEach(tensor -> constants.put(tensor.getName(), tensor));
    return graph.getNodeList().stream()
        .filter(node -> WEIGHTED.contains(node.getOpType()))
        .map(
            node ->
                new Layer(
                    node,
                    node.getInputList().stream()
                        .flatMap(name -> Stream.ofNullable(constants.get(name)))
                        .toList()))
        .toList();
  }

  /**
   * Returns a tensor's values as raw bytes. ONNX stores them either in that form or as a list of
   * floats.
   */
  private static ByteString floats(TensorProto tensor, int size) {
    ByteBuffer bytes =
        ByteBuffer.allocate(tensor.getRawData().size() + Float.BYTES * tensor.getFloatDataCount())
            .order(ByteOrder.LITTLE_ENDIAN);
    tensor.getRawData().copyTo(bytes);
    for (int i = 0; i < tensor.getFloatDataCount(); i++) {
      bytes.putFloat(tensor.getFloatData(i));
    }
    if (tensor.getDataType() != TensorProto.DataType.FLOAT_VALUE || bytes.capacity() != size) {
      throw new InvalidInputException(
          "\"" + tensor.getName() + "\" is not stored in it as 32-bit floats");
    }
    for (bytes.flip(); bytes.hasRemaining(); ) {
      if (!Float.isFinite(bytes.getFloat())) {
        throw new InvalidInputException(
            "\"" + tensor.getName() + "\" holds a weight that is not finite");
      }
    }
    return ByteString.copyFrom(bytes.flip());
  }
}
