package io.ictus.training.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDScope;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorShapeProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An ONNX graph under construction. Methods take and return the names of values. */
final class OnnxGraph {
  private static final int IR_VERSION = 8;
  private static final int OPSET = 17;

  private final GraphProto.Builder graph = GraphProto.newBuilder().setName("ictus");

  void input(String name, Shape example) {
    graph.addInput(batched(name, example));
  }

  void output(String name, Tensor value) {
    graph.addNode(
        NodeProto.newBuilder().setOpType("Identity").addInput(value.name()).addOutput(name));
    graph.addOutput(batched(name, value.array().getShape()));
  }

  String node(String operator, String... inputs) {
    return node(operator, Map.of(), inputs);
  }

  /** An attribute is an {@code Integer} or, for a list of them, a {@code Shape}. */
  String node(String operator, Map<String, Object> attributes, String... inputs) {
    String result = operator + graph.getNodeCount();
    NodeProto.Builder node =
        graph.addNodeBuilder().setOpType(operator).addAllInput(List.of(inputs)).addOutput(result);
    new TreeMap<>(attributes)
        .forEach(
            (key, value) -> {
              AttributeProto.Builder attribute = node.addAttributeBuilder().setName(key);
              if (value instanceof Shape list) {
                Arrays.stream(list.getShape())
                    .forEach(attribute.setType(AttributeProto.AttributeType.INTS)::addInts);
              } else {
                attribute.setType(AttributeProto.AttributeType.INT).setI((Integer) value);
              }
            });
    return result;
  }

  /** For operators that take a block's parameters in the order in which DJL declares them. */
  String layer(String operator, String input, Block block, Map<String, Object> attributes) {
    Stream<String> weights =
        block.getParameters().values().stream()
            .map(p -> floats(p.getArray().getShape(), p.getArray().toFloatArray()));
    return node(
        operator, attributes, Stream.concat(Stream.of(input), weights).toArray(String[]::new));
  }

  /** ONNX wants time ahead of the batch, both biases in one array, and an axis for direction. */
  String lstm(String input, Block block, int hidden) {
    String steps =
        node(
            "LSTM",
            Map.of("hidden_size", hidden),
            transpose(input, 1, 0, 2),
            gates(block, new Shape(1, 4L * hidden, -1), "l_0_i2h_WEIGHT"),
            gates(block, new Shape(1, 4L * hidden, -1), "l_0_h2h_WEIGHT"),
            gates(block, new Shape(1, -1), "l_0_i2h_BIAS", "l_0_h2h_BIAS"));
    return transpose(node("Squeeze", steps, integers(1)), 1, 0, 2);
  }

  String transpose(String input, int... axes) {
    return node(
        "Transpose",
        Map.of("perm", new Shape(Arrays.stream(axes).asLongStream().toArray())),
        input);
  }

  String scalar(double value) {
    return floats(new Shape(), new float[] {(float) value});
  }

  String integers(long... values) {
    TensorProto.Builder tensor = constant(TensorProto.DataType.INT64).addDims(values.length);
    Arrays.stream(values).forEach(tensor::addInt64Data);
    return tensor.getName();
  }

  byte[] toBytes() {
    return ModelProto.newBuilder()
        .setIrVersion(IR_VERSION)
        .setProducerName("Ictus")
        .addOpsetImport(OperatorSetIdProto.newBuilder().setVersion(OPSET))
        .setGraph(graph)
        .build()
        .toByteArray();
  }

  /** PyTorch orders the gates input, forget, cell, output; ONNX input, output, forget, cell. */
  private String gates(Block block, Shape shape, String... parameters) {
    try (NDScope scope = new NDScope()) {
      NDList ordered = new NDList();
      for (String parameter : parameters) {
        NDList gates = block.getParameters().get(parameter).getArray().split(4);
        IntStream.of(0, 3, 1, 2).mapToObj(gates::get).forEach(ordered::add);
      }
      NDArray joined = NDArrays.concat(ordered).reshape(shape);
      return floats(joined.getShape(), joined.toFloatArray());
    }
  }

  private String floats(Shape shape, float[] values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    TensorProto.Builder tensor =
        constant(TensorProto.DataType.FLOAT).setRawData(ByteString.copyFrom(bytes));
    Arrays.stream(shape.getShape()).forEach(tensor::addDims);
    return tensor.getName();
  }

  private TensorProto.Builder constant(TensorProto.DataType type) {
    String name = "constant" + graph.getInitializerCount();
    return graph.addInitializerBuilder().setName(name).setDataType(type.getNumber());
  }

  private static ValueInfoProto batched(String name, Shape example) {
    TensorShapeProto.Builder shape = TensorShapeProto.newBuilder();
    shape.addDimBuilder().setDimParam("batch");
    Arrays.stream(example.getShape())
        .skip(1)
        .forEach(size -> shape.addDimBuilder().setDimValue(size));
    TypeProto.Tensor.Builder type =
        TypeProto.Tensor.newBuilder().setElemType(TensorProto.DataType.FLOAT_VALUE).setShape(shape);
    return ValueInfoProto.newBuilder()
        .setName(name)
        .setType(TypeProto.newBuilder().setTensorType(type))
        .build();
  }
}
