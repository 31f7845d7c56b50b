package io.ictus.model;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** Settings that DJL reads once, when its first class loads. */
@API(status = INTERNAL)
public final class Djl {
  private Djl() {}

  /** Call before any use of DJL. Left alone, it probes for cloud metadata and reports usage. */
  public static void keepOffline() {
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
    // Or the ONNX engine loads PyTorch as a fallback for array operations that we never use.
    System.setProperty("ai.djl.onnx.disable_alternative", "true");
  }
}
