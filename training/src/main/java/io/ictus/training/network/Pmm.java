package io.ictus.training.network;

import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.picture.Waveform;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The positional multi-length and mutual-attention network of Zhang et al. (2024). The paper gives
 * no sizes, and no normalisation ahead of the attention.
 *
 * @param width filters of each convolution, and the size of each LSTM
 */
record Pmm(int width, int heads) implements Design {
  private static final int SAMPLES = 178;
  private static final int BLOCKS = 4;
  private static final int KERNEL = 5;

  @Override
  public FrameSpec frame() {
    return new ChannelSpec(new Waveform(SAMPLES), null);
  }

  @Override
  public Outputs apply(Tensor images, int classes) {
    Tensor x = images.convInTime(width, KERNEL).norm();
    for (int block = 0; block < BLOCKS; block++) {
      x = encodePosition(x).maxPool(Kernel.row(3).stride(1, 2)).norm(); // 89, 45, 23, 12
    }
    int steps = x.size(3);
    x = x.reshape(width, steps).transpose(0, 2, 1);

    Tensor near = dilatedLstm(x, 1);
    Tensor middle = dilatedLstm(near, 2);
    Tensor far = dilatedLstm(middle, 4);

    // Equations 18 to 28.
    Tensor q = project(near);
    Tensor k = project(middle);
    Tensor v = project(far);
    x = Tensor.concat(2, List.of(mutual(q, k, v), mutual(q, v, k), mutual(v, k, q)));
    x = x.transpose(0, 2, 1).reshape(3 * width, 1, steps).convInTime(width, 1).norm().relu();
    return new Outputs(x.globalAverage().dense(classes), null);
  }

  /** Equations 1 to 5. */
  private Tensor encodePosition(Tensor x) {
    Tensor refined = x.convInTime(width, KERNEL).randomisedRelu().convInTime(width, KERNEL);
    return x.sigmoid().mul(refined).add(x);
  }

  /**
   * Equations 12 to 17, on axes of batch, time and feature. Steps that lie {@code rate} apart form
   * a sequence of their own, and those run side by side as a larger batch. The shortcut lies inside
   * the recurrence, so no stock LSTM computes this.
   */
  Tensor dilatedLstm(Tensor x, int rate) {
    int steps = x.size(1) / rate;
    List<Tensor> inputs = x.reshape(steps, rate * width).split(1, steps);
    List<Tensor> driven = x.denseEach(4 * width).reshape(steps, rate * 4 * width).split(1, steps);
    UnaryOperator<Tensor> recurrent = Tensor.sharedDense(4 * width);
    List<Tensor> outputs = new ArrayList<>();
    Tensor cell = null;
    Tensor hidden = null;
    for (int t = 0; t < steps; t++) {
      Tensor sums = driven.get(t).reshape(4 * width);
      List<Tensor> gates = (hidden == null ? sums : sums.add(recurrent.apply(hidden))).split(1, 4);
      Tensor written = gates.get(0).sigmoid().mul(gates.get(1).tanh());
      cell = cell == null ? written : gates.get(2).sigmoid().mul(cell).add(written);
      hidden = gates.get(3).sigmoid().mul(cell.tanh().add(inputs.get(t).reshape(width)));
      outputs.add(hidden.reshape(rate, width));
    }
    return Tensor.concat(1, outputs);
  }

  private Tensor project(Tensor x) {
    return x.reshape(width).norm().dense(width).reshape(x.size(1), width);
  }

  private Tensor mutual(Tensor queries, Tensor keys, Tensor values) {
    return Attention.heads(queries, keys, values, heads);
  }
}
