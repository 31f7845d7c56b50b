package io.ictus.training.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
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
import com.google.protobuf.InvalidProtocolBufferException;
import io.ictus.signal.InvalidInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An ONNX graph under construction. Methods take and return the names of values. */
final class OnnxGraph {
  private static final int IR_VERSION = 8;
  private static final int OPSET = 17;

  private final GraphProto.Builder graph = GraphProto.newBuilder().setName("ictus");

  /** For each constant that holds weights, how to put such values back into their layer. */
  private final Map<String, Consumer<float[]>> setters = new HashMap<>();

  /** The names of each layer's constants, so that a layer which is applied twice is stored once. */
  private final IdentityHashMap<Block, List<String>> weightsByLayer = new IdentityHashMap<>();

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

  /**
   * Adds a node. Each attribute is a {@code Float}, an {@code Integer} or, for a list of integers,
   * a {@code Shape}.
   */
  String node(String operator, Map<String, Object> attributes, String... inputs) {
    String result = operator + graph.getNodeCount();
    // Nodes need unique names: ONNX Runtime derives the names of fused nodes from them, and fails
    // if two are the same.
    NodeProto.Builder node =
        graph
            .addNodeBuilder()
            .setName(result)
            .setOpType(operator)
            .addAllInput(List.of(inputs))
            .addOutput(result);
    new TreeMap<>(attributes)
        .forEach(
            (key, value) -> {
              AttributeProto.Builder attribute = node.addAttributeBuilder().setName(key);
              if (value instanceof Shape list) {
                Arrays.stream(list.getShape())
                    .forEach(attribute.setType(AttributeProto.AttributeType.INTS)::addInts);
              } else if (value instanceof Float number) {
                attribute.setType(AttributeProto.AttributeType.FLOAT).setF(number);
              } else {
                attribute.setType(AttributeProto.AttributeType.INT).setI((Integer) value);
              }
            });
    return result;
  }

  /**
   * Adds a node with a block's weights. The operator must take them in the order in which DJL
   * declares them.
   */
  String layer(String operator, String input, Block block, Map<String, Object> attributes) {
    List<String> weights = weightsByLayer.computeIfAbsent(block, this::weights);
    return node(
        operator,
        attributes,
        Stream.concat(Stream.of(input), weights.stream()).toArray(String[]::new));
  }

  /**
   * Adds a Split node and returns a prefix. Each part's name is that prefix followed by its index.
   */
  String split(String input, int axis, int parts) {
    String stem = node("Split", Map.of("axis", axis), input) + "_";
    NodeProto.Builder node = graph.getNodeBuilder(graph.getNodeCount() - 1).clearOutput();
    IntStream.range(0, parts).forEach(part -> node.addOutput(stem + part));
    return stem;
  }

  /**
   * Adds an LSTM node. ONNX needs the time axis before the batch axis, both biases in one array,
   * and an extra axis for direction.
   */
  String lstm(String input, Block block, int hidden) {
    String steps =
        node(
            "LSTM",
            Map.of("hidden_size", hidden),
            transpose(input, 1, 0, 2),
            gates(block, hidden, "l_0_i2h_WEIGHT"),
            gates(block, hidden, "l_0_h2h_WEIGHT"),
            gates(block, hidden, "l_0_i2h_BIAS", "l_0_h2h_BIAS"));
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

  /** Adds a constant matrix with one row of ones. */
  String ones(long columns) {
    float[] values = new float[(int) columns];
    Arrays.fill(values, 1);
    return floats(new Shape(1, columns), values);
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

  /** Gives the traced layers the weights of another export of the same design. */
  void assignFrom(byte[] onnx) {
    List<TensorProto> theirs;
    try {
      theirs = ModelProto.parseFrom(onnx).getGraph().getInitializerList();
    } catch (InvalidProtocolBufferException e) {
      throw new InvalidInputException("the graph is not ONNX: " + e.getMessage(), e);
    }
    Function<List<TensorProto>, List<String>> layout =
        all ->
            all.stream().map(t -> t.getName() + t.getDimsList() + t.getRawData().size()).toList();
    if (!layout.apply(theirs).equals(layout.apply(graph.getInitializerList()))) {
      throw new InvalidInputException(
          "the graph's layers are not those of its architecture in this Ictus");
    }
    for (TensorProto tensor : theirs) {
      float[] values = new float[tensor.getRawData().size() / Float.BYTES];
      tensor
          .getRawData()
          .asReadOnlyByteBuffer()
          .order(ByteOrder.LITTLE_ENDIAN)
          .asFloatBuffer()
          .get(values);
      setters.getOrDefault(tensor.getName(), fixed -> {}).accept(values);
    }
  }

  /** PyTorch orders the gates input, forget, cell, output; ONNX input, output, forget, cell. */
  private String gates(Block block, int hidden, String... names) {
    List<NDArray> parameters =
        Stream.of(names).map(name -> block.getParameters().get(name).getArray()).toList();
    int size = (int) parameters.get(0).size();
    FloatBuffer joined = FloatBuffer.allocate(size * names.length);
    parameters.forEach(
        parameter -> joined.put(reorder(parameter.toFloatArray(), 0, size, 0, 3, 1, 2)));
    Shape shape =
        names.length == 1
            ? new Shape(1, 4L * hidden, size / (4L * hidden))
            : new Shape(1, joined.capacity());
    return weights(
        shape,
        joined.array(),
        values -> {
          for (int p = 0; p < names.length; p++) {
            Network.overwrite(parameters.get(p), reorder(values, p * size, size, 0, 2, 3, 1));
          }
        });
  }

  /** Copies the quarters of a range in the order given. */
  private static float[] reorder(float[] values, int from, int size, int... quarters) {
    FloatBuffer ordered = FloatBuffer.allocate(size);
    Arrays.stream(quarters)
        .forEach(quarter -> ordered.put(values, from + quarter * (size / 4), size / 4));
    return ordered.array();
  }

  private List<String> weights(Block block) {
    return block.getParameters().values().stream()
        .map(Parameter::getArray)
        .map(
            array ->
                weights(
                    array.getShape(),
                    array.toFloatArray(),
                    values -> Network.overwrite(array, values)))
        .toList();
  }

  private String weights(Shape shape, float[] values, Consumer<float[]> setter) {
    String name = floats(shape, values);
    setters.put(name, setter);
    return name;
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
