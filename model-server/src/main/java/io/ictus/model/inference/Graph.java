package io.ictus.model.inference;

import static org.apiguardian.api.API.Status.INTERNAL;

import ai.djl.Device;
import ai.djl.Model;
import ai.djl.engine.EngineException;
import ai.djl.inference.Predictor;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.onnxruntime.engine.OrtNDManager;
import ai.djl.onnxruntime.engine.OrtSymbolBlock;
import ai.djl.translate.NoopTranslator;
import ai.djl.translate.TranslateException;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtProviderOptions;
import ai.onnxruntime.OrtSession.SessionOptions;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** One loaded ONNX graph. Any threads may run it at once. */
@API(status = INTERNAL)
public final class Graph implements AutoCloseable {
  /** Larger batches are run in parts. */
  static final int MAX_BATCH = 32;

  private final FrameSpec spec;
  private final boolean padded;
  private final SessionOptions options;
  private final List<OrtProviderOptions> providerOptions = new ArrayList<>();
  private final Model model;
  private final Deque<Workspace> idle = new ConcurrentLinkedDeque<>();

  /**
   * The predictor and buffers that one thread uses at a time. They are reused because DJL would
   * otherwise allocate native memory for every batch.
   */
  private final class Workspace {
    final Predictor<NDList, NDList> predictor = model.newPredictor(new NoopTranslator());
    final float[] image = new float[spec.size()];
    FloatBuffer input = FloatBuffer.allocate(0);
    int count;

    void unpack(List<ByteBuffer> images) {
      count = images.size();
      int size = batchSize(count);
      if (input.capacity() < size * image.length) {
        input =
            ByteBuffer.allocateDirect(size * image.length * Float.BYTES)
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
      }
      input.clear();
      for (ByteBuffer packed : images) {
        spec.unpack(packed, image, 0);
        input.put(image);
      }
      // The padding repeats the last image, so that the network sees only valid input.
      for (int i = count; i < size; i++) {
        input.put(image);
      }
      input.flip();
    }

    Map<String, float[]> infer() {
      Shape shape = new Shape(spec.batchShape(batchSize(count)));
      try (NDManager batch = model.getNDManager().newSubManager()) {
        return predictor.predict(new NDList(batch.create(input, shape, DataType.FLOAT32))).stream()
            .collect(Collectors.toMap(NDArray::getName, this::withoutPadding));
      } catch (TranslateException e) {
        throw new EngineException(e);
      }
    }

    float[] withoutPadding(NDArray output) {
      float[] values = output.toFloatArray();
      return padded ? Arrays.copyOf(values, values.length / MAX_BATCH * count) : values;
    }

    long timeNanos() {
      long start = System.nanoTime();
      var unused = infer();
      return System.nanoTime() - start;
    }
  }

  /**
   * Loads a graph that takes images of the given specification.
   *
   * @throws EngineException if the provider is missing or cannot load the graph
   */
  public Graph(byte[] onnx, FrameSpec spec, Provider provider) {
    this(onnx, spec, provider, EngineCache.in(null).folderOf(onnx), provider.padsBatches());
  }

  /**
   * Loads a graph, with TensorRT's engines in the given folder.
   *
   * @param padded whether every batch is filled up to {@link #MAX_BATCH} images
   */
  Graph(byte[] onnx, FrameSpec spec, Provider provider, Path engines, boolean padded) {
    this.spec = spec;
    this.padded = padded;
    NativeRuntime.load();
    // The input is in main memory whatever the provider.
    model = Model.newInstance(spec.id(), Device.cpu(), "OnnxRuntime");
    options = new SessionOptions();
    try {
      provider.configure(options, spec, engines, providerOptions::add);
      // Model.load would make a temporary folder for each graph, which a killed process leaves.
      model.setBlock(
          new OrtSymbolBlock(
              OrtEnvironment.getEnvironment().createSession(onnx, options),
              (OrtNDManager) model.getNDManager()));
    } catch (OrtException e) {
      close();
      throw new EngineException(e);
    }
  }

  /** Returns each output by name, with the values of all images one after another. */
  public Map<String, float[]> run(List<ByteBuffer> images) {
    Map<String, float[]> outputs = new HashMap<>();
    for (Map<String, float[]> part : inBatches(images, Workspace::infer)) {
      part.forEach((name, values) -> outputs.merge(name, values, Graph::joined));
    }
    return outputs;
  }

  /** Measures the engine's time on these images, excluding the time to unpack them. */
  long timeNanos(List<ByteBuffer> images) {
    return inBatches(images, Workspace::timeNanos).stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public void close() {
    idle.forEach(workspace -> workspace.predictor.close());
    model.close();
    options.close();
    providerOptions.forEach(OrtProviderOptions::close);
  }

  /** The size of the batch in which the engine gets this many images. */
  int batchSize(int images) {
    return padded ? MAX_BATCH : images;
  }

  private <T> List<T> inBatches(List<ByteBuffer> images, Function<Workspace, T> work) {
    Workspace workspace = Objects.requireNonNullElseGet(idle.poll(), Workspace::new);
    try {
      List<T> results = new ArrayList<>();
      for (int from = 0; from < images.size(); from += MAX_BATCH) {
        workspace.unpack(images.subList(from, Math.min(images.size(), from + MAX_BATCH)));
        results.add(work.apply(workspace));
      }
      return results;
    } finally {
      idle.push(workspace);
    }
  }

  private static float[] joined(float[] first, float[] second) {
    return FloatBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }
}
