package io.ictus.model.inference;

import ai.djl.Device;
import ai.djl.MalformedModelException;
import ai.djl.Model;
import ai.djl.engine.EngineException;
import ai.djl.inference.Predictor;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.translate.NoopTranslator;
import ai.djl.translate.TranslateException;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession.SessionOptions;
import io.ictus.signal.frame.FrameSpec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One loaded ONNX graph. One thread at a time may run it. */
final class Graph implements AutoCloseable {
  private final FrameSpec spec;
  private final SessionOptions options;
  private final Model model;
  private final Predictor<NDList, NDList> predictor;

  /** Throws {@link EngineException} if the provider is missing or cannot load the graph. */
  Graph(byte[] onnx, FrameSpec spec, Provider provider) {
    this.spec = spec;
    // Images start in main memory whatever the provider. On a GPU device DJL would also add
    // providers of its own behind ours.
    model = Model.newInstance(spec.id(), Device.cpu(), "OnnxRuntime");
    options = new SessionOptions();
    try {
      provider.configure(options);
      model.load(new ByteArrayInputStream(onnx), Map.of("sessionOptions", options));
    } catch (OrtException | MalformedModelException | IOException e) {
      model.close();
      options.close();
      throw new EngineException(e);
    }
    predictor = model.newPredictor(new NoopTranslator());
  }

  /** Returns each output by name, with the values of all images one after another. */
  Map<String, float[]> run(List<ByteBuffer> images) {
    try (NDManager batch = model.getNDManager().newSubManager()) {
      NDArray input =
          batch.create(spec.unpackAll(images), new Shape(spec.batchShape(images.size())));
      return predictor.predict(new NDList(input)).stream()
          .collect(Collectors.toMap(NDArray::getName, NDArray::toFloatArray));
    } catch (TranslateException e) {
      throw new EngineException(e);
    }
  }

  @Override
  public void close() {
    predictor.close();
    model.close();
    options.close();
  }
}
