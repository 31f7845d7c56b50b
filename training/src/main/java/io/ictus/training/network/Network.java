package io.ictus.training.network;

import static org.apiguardian.api.API.Status.INTERNAL;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import io.ictus.model.Djl;
import io.ictus.model.inference.Scorer;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** An architecture with weights, on DJL's PyTorch engine. It is not thread-safe. */
@API(status = INTERNAL)
public final class Network implements AutoCloseable {
  private static final String INPUT = "images";

  /**
   * The batch size for tracing a compact network. With a smaller batch, PyTorch tries NNPACK for
   * some convolutions and prints a warning on standard error.
   */
  private static final int COMPACT_TRACING_BATCH = 16;

  /**
   * The batch size for tracing a network of the paper's size, where a larger one costs too much. It
   * avoids the NNPACK warning for all but 1 x 1 convolutions.
   */
  private static final int PAPER_TRACING_BATCH = 2;

  private final Design design;
  private final FrameSpec frame;
  private final int classes;
  private final int tracingBatch;
  private final NDManager manager;
  private final List<Block> layers = new ArrayList<>();

  /** Starts from random weights. */
  public Network(Architecture architecture, Preset preset, int classes, int seed) {
    this(architecture, preset, architecture.frame(preset), classes, seed);
  }

  /** Starts from random weights, with a frame other than the architecture's default. */
  public Network(Architecture architecture, Preset preset, FrameSpec frame, int classes, int seed) {
    Djl.keepOffline();
    if (preset == Preset.COMPACT) {
      // A second thread gains nothing at this size, and is seven times slower on a busy machine.
      System.getProperties().putIfAbsent("ai.djl.pytorch.num_threads", "1");
    }
    design = architecture.design(preset);
    this.frame = frame;
    this.classes = classes;
    tracingBatch = preset == Preset.COMPACT ? COMPACT_TRACING_BATCH : PAPER_TRACING_BATCH;
    Engine engine = Engine.getEngine("PyTorch");
    engine.setRandomSeed(seed);
    manager = engine.newBaseManager(Device.cpu());
    try (NDManager scratch = manager.newSubManager()) {
      run(blankImages(scratch), false, null);
    }
  }

  /**
   * The manager that owns the weights. Give each batch a sub-manager, and close that afterwards.
   */
  public NDManager manager() {
    return manager;
  }

  /** The highest learning rate at which training is stable. */
  public double learningRate() {
    return design.learningRate();
  }

  /** The weight decay, which is multiplied by the learning rate. */
  public double weightDecay() {
    return design.weightDecay();
  }

  /** All weights and running statistics, in a fixed order. */
  public List<NDArray> parameters() {
    return layers.stream()
        .flatMap(layer -> layer.getParameters().values().stream())
        .map(Parameter::getArray)
        .toList();
  }

  /** Computes the logits of packed images, indexed by image and class. */
  public NDArray logits(NDManager batch, List<ByteBuffer> images, boolean training) {
    return run(unpack(batch, images), training, null).logits().array();
  }

  /**
   * The logits that each second's window would give, at a fraction of the cost. Only {@code
   * profile-net} has them.
   *
   * @param measures by sequence, derivation, second and measure, from the start of a session
   * @return by sequence, second and class
   */
  public NDArray sequenceLogits(NDArray measures, boolean training) {
    Tensor input = new Tensor(new ForwardPass(layers, manager, training, null), measures, INPUT);
    return ((ProfileNet) design).applyToSequences(input, classes).array();
  }

  /** Exports the network with its current weights. The graph accepts any batch size. */
  public byte[] toOnnx() {
    return trace().toBytes();
  }

  /** Loads the weights from a graph that {@link #toOnnx} exported for the same architecture. */
  public void load(byte[] onnx) {
    trace().assignFrom(onnx);
  }

  /** Changes an array in place. {@code NDArray.set} would detach the array from its gradient. */
  public static void overwrite(NDArray array, float[] values) {
    try (NDManager scratch = array.getManager().newSubManager()) {
      array.muli(0).addi(scratch.create(values, array.getShape()));
    }
  }

  private OnnxGraph trace() {
    try (NDManager scratch = manager.newSubManager()) {
      NDArray images = blankImages(scratch);
      OnnxGraph graph = new OnnxGraph();
      graph.input(INPUT, images.getShape());
      Design.Outputs outputs = run(images, false, graph);
      graph.output(Scorer.LOGITS, outputs.logits());
      if (outputs.derivations() != null) {
        graph.output(Scorer.DERIVATIONS, outputs.derivations());
      }
      return graph;
    }
  }

  @Override
  public void close() {
    manager.close();
  }

  private Design.Outputs run(NDArray images, boolean training, @Nullable OnnxGraph graph) {
    return design.apply(
        new Tensor(new ForwardPass(layers, manager, training, graph), images, INPUT), classes);
  }

  private NDArray blankImages(NDManager batch) {
    return unpack(
        batch, Collections.nCopies(tracingBatch, ByteBuffer.allocate(frame.packedSize())));
  }

  private NDArray unpack(NDManager batch, List<ByteBuffer> images) {
    return batch.create(frame.unpackAll(images), new Shape(frame.batchShape(images.size())));
  }
}
