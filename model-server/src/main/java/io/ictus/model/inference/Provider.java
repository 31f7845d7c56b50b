package io.ictus.model.inference;

import static org.apiguardian.api.API.Status.STABLE;

import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtProviderOptions;
import ai.onnxruntime.OrtSession.SessionOptions;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;
import ai.onnxruntime.providers.OrtTensorRTProviderOptions;
import io.ictus.signal.frame.FrameSpec;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * The ONNX Runtime execution providers on which {@link Scorer#load} can run a model. They are
 * declared in order of preference. The GPU providers use the first GPU, and need the GPU build of
 * ONNX Runtime and NVIDIA's libraries.
 */
@API(status = STABLE)
public enum Provider {
  /**
   * NVIDIA TensorRT with half precision enabled, and CUDA for the operators that it does not
   * support. The first load builds an engine for each network, which can take minutes. Engines are
   * cached in the folder that the system property {@code ictus.engineCache} names, by default
   * {@code ~/.cache/ictus/tensorrt}. A model does not load if TensorRT declines the whole of one of
   * its networks.
   */
  TENSORRT,

  /** NVIDIA CUDA, without TensorRT. Every batch is padded to one size. */
  CUDA,

  /**
   * The processor, which needs no other libraries. Each batch runs on the thread that scores it.
   */
  CPU;

  /**
   * Whether every batch must have one size. CUDA keeps a convolution's plan for the last shape
   * only, and searches for a new one whenever the shape changes.
   */
  boolean padsBatches() {
    return this == CUDA;
  }

  /**
   * Adds this provider to a session's options. Throws if the runtime or the machine lacks it.
   *
   * @param engines the folder of this graph's engines, which only TensorRT uses
   * @param natives receives the native objects that must be closed after the session
   */
  void configure(
      SessionOptions session, FrameSpec spec, Path engines, Consumer<OrtProviderOptions> natives)
      throws OrtException {
    // Batches are small, and the cores are shared with the broker and the topologies.
    session.setIntraOpNumThreads(1);
    if (this == CPU) {
      return;
    }
    // Where ONNX Runtime unpacks its own libraries, creating these options unpacks CUDA's. TensorRT
    // needs that library too, but does not unpack it.
    OrtCUDAProviderOptions cuda = new OrtCUDAProviderOptions(0);
    natives.accept(cuda);
    if (this == TENSORRT) {
      OrtTensorRTProviderOptions tensorRt = new OrtTensorRTProviderOptions(0);
      natives.accept(tensorRt);
      for (Map.Entry<String, String> option : TensorRt.options(spec, engines).entrySet()) {
        tensorRt.add(option.getKey(), option.getValue());
      }
      session.addTensorrt(tensorRt);
    }
    // When added after TensorRT, CUDA runs the operators that TensorRT does not support.
    session.addCUDA(cuda);
  }
}
