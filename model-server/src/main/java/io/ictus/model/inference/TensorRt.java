package io.ictus.model.inference;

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
