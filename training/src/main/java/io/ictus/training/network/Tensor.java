package io.ictus.training.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.convolutional.Conv2d;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.BatchNorm;
import ai.djl.nn.norm.Dropout;
import ai.djl.nn.pooling.Pool;
import ai.djl.nn.recurrent.LSTM;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A value in a network. Each operation is defined twice, side by side: as a DJL computation and as
 * an ONNX node. Axis 0 is the batch. The axes of images are batch, filter, row and column.
 *
 * @param name what the ONNX graph calls the value; empty when none is being recorded
 */
record Tensor(ForwardPass pass, NDArray array, String name) {
  int size(int axis) {
    return (int) array.size(axis);
  }

  /** A square convolution, padded so that stride 1 keeps the size. */
  Tensor conv(int filters, int kernel, int stride) {
    return conv(filters, Kernel.square(kernel).stride(stride), 1);
  }

  /** A convolution along each row, with the same weights for all rows. */
  Tensor convInTime(int filters, int kernel) {
    return conv(filters, Kernel.row(kernel), 1);
  }

  /**
   * A grouped convolution, in which each group of filters sees only its share of the input's
   * channels.
   */
  Tensor conv(int filters, Kernel kernel, int groups) {
    Block layer =
        pass.nextLayer(
            () ->
                Conv2d.builder()
                    .setFilters(filters)
                    .setKernelShape(kernel.size())
                    .optStride(kernel.stride())
                    .optPadding(kernel.padding())
                    .optGroups(groups)
                    .build(),
            array);
    Map<String, Object> attributes = new HashMap<>(kernel.attributes());
    if (groups > 1) {
      attributes.put("group", groups);
    }
    return then(pass.forward(layer, array), g -> g.layer("Conv", name, layer, attributes));
  }

  Tensor norm() {
    Block layer = pass.nextLayer(() -> BatchNorm.builder().build(), array);
    return then(
        pass.forward(layer, array), g -> g.layer("BatchNormalization", name, layer, Map.of()));
  }

  /** AlexNet's local response normalisation, across five neighbouring filters. */
  Tensor localNorm() {
    int filters = size(1);
    float[][] band = new float[filters][filters];
    for (int f = 0; f < filters; f++) {
      Arrays.fill(band[f], Math.max(0, f - 2), Math.min(filters, f + 3), 1e-4f / 5);
    }
    NDArray energy =
        array.getManager().create(band).matMul(array.square().reshape(size(0), filters, -1));
    return then(
        array.mul(energy.add(constant(1)).pow(constant(-0.75)).reshape(array.getShape())),
        // The other constants are ONNX's defaults.
        g -> g.node("LRN", Map.of("size", 5), name));
  }

  Tensor dense(int units) {
    return sharedDense(units).apply(this);
  }

  /** The same linear layer on the last axis, at every place along the others. */
  Tensor denseEach(int units) {
    int last = array.getShape().dimension() - 1;
    int[] sizes =
        IntStream.rangeClosed(1, last).map(axis -> axis == last ? units : size(axis)).toArray();
    return reshape(size(last)).dense(units).reshape(sizes);
  }

  /** A linear layer that may be applied many times in one pass. */
  static UnaryOperator<Tensor> sharedDense(int units) {
    List<Block> made = new ArrayList<>(1);
    return x -> {
      if (made.isEmpty()) {
        made.add(x.pass.nextLayer(() -> Linear.builder().setUnits(units).build(), x.array));
      }
      Block layer = made.get(0);
      return x.then(
          x.pass.forward(layer, x.array), g -> g.layer("Gemm", x.name, layer, Map.of("transB", 1)));
    };
  }

  /** One LSTM layer over batch, time, feature. It returns the output of every step. */
  Tensor lstm(int hidden) {
    if (hidden % 32 != 0) {
      throw new IllegalArgumentException(
          "PyTorch's LSTM miscomputes some sizes on AVX-512; use a multiple of 32");
    }
    Block layer =
        pass.nextLayer(() -> LSTM.builder().setStateSize(hidden).setNumLayers(1).build(), array);
    return then(pass.forward(layer, array), g -> g.lstm(name, layer, hidden));
  }

  Tensor dropout(double rate) {
    return pass.isTraining()
        ? then(Dropout.dropout(array, (float) rate, true).head(), g -> name)
        : this;
  }

  Tensor maxPool(Kernel kernel) {
    return then(
        Pool.maxPool2d(array, kernel.size(), kernel.stride(), kernel.padding(), false),
        g -> g.node("MaxPool", kernel.attributes(), name));
  }

  /** Averages each filter over rows and columns, which leaves the axes batch and filter. */
  Tensor globalAverage() {
    return then(Pool.globalAvgPool2d(array), g -> g.node("GlobalAveragePool", name))
        .reshape(size(1));
  }

  Tensor relu() {
    return then(Activation.relu(array), g -> g.node("Relu", name));
  }

  /** RReLU: below zero the slope is drawn from 1/8 to 1/3 in training, and else is their mean. */
  Tensor randomisedRelu() {
    float low = 1 / 8f;
    float high = 1 / 3f;
    NDArray slope =
        pass.isTraining()
            ? array.getManager().randomUniform(low, high, array.getShape())
            : constant((low + high) / 2);
    NDArray positive = Activation.relu(array);
    return then(
        positive.add(array.sub(positive).mul(slope)),
        g -> g.node("LeakyRelu", Map.of("alpha", (low + high) / 2), name));
  }

  Tensor tanh() {
    return then(array.tanh(), g -> g.node("Tanh", name));
  }

  Tensor sigmoid() {
    return then(Activation.sigmoid(array), g -> g.node("Sigmoid", name));
  }

  /** The softmax along the last axis. */
  Tensor softmax() {
    return then(array.softmax(-1), g -> g.node("Softmax", name));
  }

  Tensor add(Tensor other) {
    return then(array.add(other.array), g -> g.node("Add", name, other.name));
  }

  Tensor mul(Tensor other) {
    return then(array.mul(other.array), g -> g.node("Mul", name, other.name));
  }

  /** The matrix product of the last two axes. */
  Tensor matMul(Tensor other) {
    return then(array.matMul(other.array), g -> g.node("MatMul", name, other.name));
  }

  Tensor scale(double factor) {
    return then(array.mul(constant(factor)), g -> g.node("Mul", name, g.scalar(factor)));
  }

  Tensor shift(double offset) {
    return then(array.add(constant(offset)), g -> g.node("Add", name, g.scalar(offset)));
  }

  Tensor atMost(double limit) {
    return then(array.minimum(constant(limit)), g -> g.node("Min", name, g.scalar(limit)));
  }

  /** The sum along an axis, which is kept with size 1. */
  Tensor sum(int axis) {
    return then(
        array.sum(new int[] {axis}, true), g -> g.node("ReduceSum", name, g.integers(axis)));
  }

  /**
   * The sum along axis 1, which is kept with size 1. It is exported as a product with ones, because
   * ONNX Runtime's ReduceSum adds in a different order for a batch of one, and the last bit of a
   * score would then depend on the batch size.
   */
  Tensor sumOfPlanes() {
    long[] shape = array.getShape().getShape().clone();
    long planes = shape[1];
    long[] flat = {-1, planes, array.size() / shape[0] / planes};
    shape[0] = -1;
    shape[1] = 1;
    return then(
        array.sum(new int[] {1}, true),
        g -> {
          String rows = g.node("Reshape", name, g.integers(flat));
          return g.node("Reshape", g.node("MatMul", g.ones(planes), rows), g.integers(shape));
        });
  }

  /** The first entries along an axis. */
  Tensor head(int axis, int count) {
    return then(
        array.get(":,".repeat(axis) + ":" + count),
        g -> g.node("Slice", name, g.integers(0), g.integers(count), g.integers(axis)));
  }

  /** Every {@code step}-th entry of an axis, in the range {@code [from, to)}. */
  Tensor slice(int axis, int from, int to, int step) {
    return then(
        array.get(":,".repeat(axis) + from + ":" + to + ":" + step),
        g ->
            g.node(
                "Slice",
                name,
                g.integers(from),
                g.integers(to),
                g.integers(axis),
                g.integers(step)));
  }

  /** Moves the entries of an axis later, with zeros ahead of them. It is never exported. */
  Tensor delayed(int axis, int steps) {
    long[] sizes = array.getShape().getShape().clone();
    sizes[axis] = steps;
    NDArray zeros = array.getManager().zeros(new Shape(sizes));
    return then(
        zeros.concat(head(axis, size(axis) - steps).array, axis),
        g -> {
          throw new UnsupportedOperationException("only training delays a value");
        });
  }

  /** Cuts an axis into equal parts. */
  List<Tensor> split(int axis, int parts) {
    NDList arrays = array.split(parts, axis);
    String stem = pass.record(g -> g.split(name, axis, parts));
    return IntStream.range(0, parts).mapToObj(p -> then(arrays.get(p), g -> stem + p)).toList();
  }

  static Tensor concat(int axis, List<Tensor> parts) {
    NDArray joined = NDArrays.concat(new NDList(parts.stream().map(Tensor::array).toList()), axis);
    String[] names = parts.stream().map(Tensor::name).toArray(String[]::new);
    return parts.get(0).then(joined, g -> g.node("Concat", Map.of("axis", axis), names));
  }

  /** Reshapes to the given sizes after the batch axis. The size of the batch axis is inferred. */
  Tensor reshape(int... sizes) {
    long[] shape =
        LongStream.concat(LongStream.of(-1), Arrays.stream(sizes).asLongStream()).toArray();
    return then(array.reshape(shape), g -> g.node("Reshape", name, g.integers(shape)));
  }

  Tensor transpose(int... axes) {
    return then(array.transpose(axes), g -> g.transpose(name, axes));
  }

  /**
   * Creates a scalar that lives as long as the batch. Given a plain number, DJL makes an array over
   * a Java buffer and closes it at once, although the backward pass still points to it. After a
   * garbage collection, that pass would read invalid memory.
   */
  private NDArray constant(double value) {
    return array.getManager().create((float) value);
  }

  private Tensor then(NDArray result, Function<OnnxGraph, String> step) {
    return new Tensor(pass, result, pass.record(step));
  }
}
