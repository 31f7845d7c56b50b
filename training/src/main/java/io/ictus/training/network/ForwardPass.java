package io.ictus.training.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.nn.Block;
import ai.djl.training.ParameterStore;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One forward pass through a network. Layers are identified by the order in which the design uses
 * them: the first pass creates them, and later passes reuse them.
 */
final class ForwardPass {
  private final List<Block> layers;
  private final NDManager owner;
  private final ParameterStore parameters;
  private final boolean training;
  private final @Nullable OnnxGraph graph;
  private int next;

  ForwardPass(List<Block> layers, NDManager owner, boolean training, @Nullable OnnxGraph graph) {
    this.layers = layers;
    this.owner = owner;
    this.training = training;
    this.graph = graph;
    parameters = new ParameterStore(owner, false);
  }

  boolean isTraining() {
    return training;
  }

  Block nextLayer(Supplier<Block> factory, NDArray input) {
    if (next == layers.size()) {
      Block layer = factory.get();
      layer.initialize(owner, DataType.FLOAT32, input.getShape());
      layers.add(layer);
    }
    return layers.get(next++);
  }

  NDArray forward(Block layer, NDArray input) {
    return layer.forward(parameters, new NDList(input), training).head();
  }

  /** Adds a step to the graph, if one is being recorded, and returns the name of its result. */
  String record(Function<OnnxGraph, String> step) {
    return graph == null ? "" : step.apply(graph);
  }
}
