package io.ictus.model.inference;

import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession.SessionOptions;

/** What executes the graphs, fastest first. */
public enum Provider {
  TENSORRT,
  CUDA,
  CPU;

  /** Throws where the runtime or the machine lacks this provider. */
  void configure(SessionOptions options) throws OrtException {
    // Batches are small, and the cores are shared with the broker and the topologies.
    options.setIntraOpNumThreads(1);
    if (this == TENSORRT) {
      options.addTensorrt(0);
    }
    // Behind TensorRT, CUDA takes the operators that it does not support.
    if (this != CPU) {
      options.addCUDA(0);
    }
  }
}
