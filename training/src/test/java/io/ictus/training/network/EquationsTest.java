package io.ictus.training.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import io.ictus.model.Djl;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Layers that Ictus builds by hand, against their equations in plain loops. */
class EquationsTest {
  private static final int WIDTH = 4;
  private static final int STEPS = 8;

  private final List<Block> layers = new ArrayList<>();
  private NDManager manager;

  @BeforeEach
  void open() {
    Djl.keepOffline();
    System.getProperties().putIfAbsent("ai.djl.pytorch.num_threads", "1");
    Engine.getEngine("PyTorch").setRandomSeed(1);
    manager = Engine.getEngine("PyTorch").newBaseManager(Device.cpu());
  }

  @AfterEach
  void close() {
    manager.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void aResidualDilatedLstmReachesBackByItsRate(int rate) {
    Tensor x = random(false, 2, STEPS, WIDTH);
    float[] actual = new Pmm(WIDTH, 2).dilatedLstm(x, rate).array().get(1).toFloatArray();
    double[][] hidden = new double[STEPS][WIDTH];
    double[][] cell = new double[STEPS][WIDTH];
    for (int t = 0; t < STEPS; t++) {
      double[] input = doubles(x.array().get(1, t));
      double[] driven = linear(0, input);
      double[] recurrent = linear(1, t < rate ? new double[WIDTH] : hidden[t - rate]);
      for (int u = 0; u < WIDTH; u++) {
        int unit = u;
        IntToDoubleFunction sum =
            gate -> driven[gate * WIDTH + unit] + recurrent[gate * WIDTH + unit];
        cell[t][u] =
            sigmoid(sum.applyAsDouble(2)) * (t < rate ? 0 : cell[t - rate][u])
                + sigmoid(sum.applyAsDouble(0)) * Math.tanh(sum.applyAsDouble(1));
        hidden[t][u] = sigmoid(sum.applyAsDouble(3)) * (Math.tanh(cell[t][u]) + input[u]);
        assertThat((double) actual[t * WIDTH + u]).isCloseTo(hidden[t][u], within(1e-5));
      }
    }
  }

  @Test
  void eachHeadAttendsWithItsOwnFeatures() {
    List<Tensor> qkv = random(false, 1, 3 * STEPS, WIDTH).split(1, 3);
    NDArray actual = Attention.heads(qkv.get(0), qkv.get(1), qkv.get(2), 2).array();
    double[] q = doubles(qkv.get(0).array().get(0, 5));
    double[] k = doubles(qkv.get(1).array());
    double[] v = doubles(qkv.get(2).array());
    double[] joined = new double[WIDTH];
    for (int f = 0; f < WIDTH; f++) {
      int head = f - f % 2;
      double total = 0;
      for (int t = 0; t < STEPS; t++) {
        double weight =
            Math.exp(
                (q[head] * k[t * WIDTH + head] + q[head + 1] * k[t * WIDTH + head + 1])
                    / Math.sqrt(2));
        joined[f] += weight * v[t * WIDTH + f];
        total += weight;
      }
      joined[f] /= total;
    }
    assertThat(doubles(actual.get(0, 5))).containsExactly(linear(0, joined), within(1e-5));
  }

  @Test
  void rreluDrawsItsSlopeOnlyInTraining() {
    for (boolean training : List.of(true, false)) {
      Tensor x = random(training, 1, 2000);
      double[] in = doubles(x.array());
      double[] out = doubles(x.randomisedRelu().array());
      DoubleSummaryStatistics slopes =
          IntStream.range(0, in.length)
              .filter(i -> in[i] < 0)
              .mapToDouble(i -> out[i] / in[i])
              .summaryStatistics();
      assertThat(slopes.getMin()).isCloseTo(training ? 1 / 8.0 : 11 / 48.0, within(0.002));
      assertThat(slopes.getMax()).isCloseTo(training ? 1 / 3.0 : 11 / 48.0, within(0.002));
      assertThat(IntStream.range(0, in.length)).allMatch(i -> in[i] < 0 || out[i] == in[i]);
    }
  }

  private Tensor random(boolean training, long... shape) {
    return new Tensor(
        new ForwardPass(layers, manager, training, null),
        manager.randomNormal(new Shape(shape)),
        "");
  }

  /** Biases start at zero. */
  private double[] linear(int layer, double[] input) {
    double[] weights = doubles(layers.get(layer).getParameters().get("weight").getArray());
    double[] output = new double[weights.length / input.length];
    for (int i = 0; i < weights.length; i++) {
      output[i / input.length] += weights[i] * input[i % input.length];
    }
    return output;
  }

  private static double[] doubles(NDArray array) {
    return array.toType(DataType.FLOAT64, true).toDoubleArray();
  }

  private static double sigmoid(double x) {
    return 1 / (1 + Math.exp(-x));
  }
}
