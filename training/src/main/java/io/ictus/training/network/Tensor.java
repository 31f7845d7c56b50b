package io.ictus.training.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.convolutional.Conv2d;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.BatchNorm;
import ai.djl.nn.norm.Dropout;
import ai.djl.nn.pooling.Pool;
import ai.djl.nn.recurrent.LSTM;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * A value in a network. Each operation states itself twice, side by side: as DJL computes it and as
 * ONNX names it. Axis 0 is the batch; images are batch, filter, row, column.
 *
 * @param name what the ONNX graph calls the value; empty when none is being recorded
 */
record Tensor(Pass pass, NDArray array, String name) {
  int size(int axis) {
    return (int) array.size(axis);
  }

  /** A square convolution, padded so that stride 1 keeps the size. */
  Tensor conv(int filters, int kernel, int stride) {
    return conv(filters, new Shape(kernel, kernel), new Shape(stride, stride));
  }

  /** A convolution along each row, with the same weights for all rows. */
  Tensor convInTime(int filters, int kernel) {
    return conv(filters, new Shape(1, kernel), new Shape(1, 1));
  }

  Tensor norm() {
    Block layer = pass.nextLayer(() -> BatchNorm.builder().build(), array);
    return then(
        pass.forward(layer, array), g -> g.layer("BatchNormalization", name, layer, Map.of()));
  }

  Tensor dense(int units) {
    Block layer = pass.nextLayer(() -> Linear.builder().setUnits(units).build(), array);
    return then(pass.forward(layer, array), g -> g.layer("Gemm", name, layer, Map.of("transB", 1)));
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

  Tensor maxPool(int kernel, int stride) {
    Shape window = new Shape(kernel, kernel);
    Shape steps = new Shape(stride, stride);
    return then(
        Pool.maxPool2d(array, window, steps, padding(window), false),
        g -> g.node("MaxPool", geometry(window, steps), name));
  }

  /** From images to batch by filter. */
  Tensor globalAverage() {
    return then(Pool.globalAvgPool2d(array), g -> g.node("GlobalAveragePool", name))
        .reshape(size(1));
  }

  Tensor relu() {
    return then(Activation.relu(array), g -> g.node("Relu", name));
  }

  Tensor sigmoid() {
    return then(Activation.sigmoid(array), g -> g.node("Sigmoid", name));
  }

  /** Along the last axis. */
  Tensor softmax() {
    return then(array.softmax(-1), g -> g.node("Softmax", name));
  }

  Tensor add(Tensor other) {
    return then(array.add(other.array), g -> g.node("Add", name, other.name));
  }

  Tensor mul(Tensor other) {
    return then(array.mul(other.array), g -> g.node("Mul", name, other.name));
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

  /** Keeps the axis, with size 1. */
  Tensor sum(int axis) {
    return then(
        array.sum(new int[] {axis}, true), g -> g.node("ReduceSum", name, g.integers(axis)));
  }

  /** The first entries along an axis. */
  Tensor head(int axis, int count) {
    return then(
        array.get(":,".repeat(axis) + ":" + count),
        g -> g.node("Slice", name, g.integers(0), g.integers(count), g.integers(axis)));
  }

  /** Gives the sizes after the batch axis, which takes up the rest. */
  Tensor reshape(int... sizes) {
    long[] shape =
        LongStream.concat(LongStream.of(-1), Arrays.stream(sizes).asLongStream()).toArray();
    return then(array.reshape(shape), g -> g.node("Reshape", name, g.integers(shape)));
  }

  Tensor transpose(int... axes) {
    return then(array.transpose(axes), g -> g.transpose(name, axes));
  }

  private Tensor conv(int filters, Shape kernel, Shape stride) {
    Block layer =
        pass.nextLayer(
            () ->
                Conv2d.builder()
                    .setFilters(filters)
                    .setKernelShape(kernel)
                    .optStride(stride)
                    .optPadding(padding(kernel))
                    .build(),
            array);
    return then(
        pass.forward(layer, array), g -> g.layer("Conv", name, layer, geometry(kernel, stride)));
  }

  /**
   * Lives as long as the batch. Given a plain number, DJL makes an array over a Java buffer and
   * closes it at once, while the backward pass still points there: after a garbage collection it
   * reads rubbish.
   */
  private NDArray constant(double value) {
    return array.getManager().create((float) value);
  }

  private Tensor then(NDArray result, Function<OnnxGraph, String> step) {
    return new Tensor(pass, result, pass.record(step));
  }

  private static Shape padding(Shape kernel) {
    return new Shape(kernel.get(0) / 2, kernel.get(1) / 2);
  }

  private static Map<String, Object> geometry(Shape kernel, Shape stride) {
    return Map.of(
        "kernel_shape", kernel, "strides", stride, "pads", padding(kernel).addAll(padding(kernel)));
  }
}
