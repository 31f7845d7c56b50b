package io.ictus.model;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** Settings that DJL reads once, when its first class loads. */
@API(status = INTERNAL)
public final class Djl {
  private Djl() {}

  /**
   * Call this before any use of DJL, which by default probes for cloud metadata and reports usage.
   */
  public static void keepOffline() {
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
    // Otherwise the ONNX engine loads PyTorch as a fallback for array operations that Ictus never
    // uses.
    System.setProperty("ai.djl.onnx.disable_alternative", "true");
  }
}
