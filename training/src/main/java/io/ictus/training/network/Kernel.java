package io.ictus.training.network;

import ai.djl.ndarray.types.Shape;
import java.util.Map;

/** The size, stride and padding of a convolution or a pooling, each as rows and columns. */
record Kernel(Shape size, Shape stride, Shape padding) {
  /** Padded so that stride 1 keeps the image's size. */
  static Kernel square(int side) {
    return padded(side, side);
  }

  /** A kernel that is one row high, padded so that stride 1 keeps the image's size. */
  static Kernel row(int length) {
    return padded(1, length);
  }

  Kernel stride(int both) {
    return stride(both, both);
  }

  Kernel stride(int rows, int columns) {
    return new Kernel(size, new Shape(rows, columns), padding);
  }

  Kernel unpadded() {
    return new Kernel(size, stride, new Shape(0, 0));
  }

  /** The kernel as the attributes of an ONNX node. */
  Map<String, Object> attributes() {
    return Map.of("kernel_shape", size, "strides", stride, "pads", padding.addAll(padding));
  }

  private static Kernel padded(int rows, int columns) {
    return new Kernel(new Shape(rows, columns), new Shape(1, 1), new Shape(rows / 2, columns / 2));
  }
}
