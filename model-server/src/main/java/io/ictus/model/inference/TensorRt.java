package io.ictus.model.inference;

import io.ictus.model.bundle.ModelBundle;
import io.ictus.signal.frame.FrameSpec;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** The options of ONNX Runtime's TensorRT provider for one graph. */
final class TensorRt {
  /** The name that Ictus's graphs give their input. */
  private static final String INPUT = "images";

  private static final int USUAL_BATCH = 8;

  private TensorRt() {}

  /**
   * Returns a separate cache folder for each graph. ONNX Runtime identifies a cached engine by the
   * names in the graph, not by its weights, so in a shared folder a retrained network would run
   * with the old network's engine.
   */
  static Path cacheFolder(byte[] onnx) {
    String home = System.getProperty("user.home");
    return Path.of(
        System.getProperty(
            "ictus.engineCache", Path.of(home, ".cache", "ictus", "tensorrt").toString()),
        ModelBundle.sha256(onnx));
  }

  /** The options make one engine cover every batch size, so that none is built during scoring. */
  static Map<String, String> options(FrameSpec spec, Path cacheFolder) {
    return Map.of(
        "trt_fp16_enable", "1",
        "trt_engine_cache_enable", "1",
        "trt_engine_cache_path", cacheFolder.toString(),
        "trt_profile_min_shapes", shape(spec, 1),
        "trt_profile_opt_shapes", shape(spec, USUAL_BATCH),
        "trt_profile_max_shapes", shape(spec, Graph.MAX_BATCH));
  }

  private static String shape(FrameSpec spec, int batch) {
    return Arrays.stream(spec.batchShape(batch))
        .mapToObj(Long::toString)
        .collect(Collectors.joining("x", INPUT + ":", ""));
  }
}
