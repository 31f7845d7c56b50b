package io.ictus.model.inference;

import java.io.File;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells a machine that was meant to score on a GPU from an ordinary one. */
final class Gpu {
  private Gpu() {}

  /**
   * Whether someone has installed the GPU build, or given this process an NVIDIA device. Either
   * suffices, because a failed driver shows no device, and the wrong build has no GPU providers.
   */
  static boolean isExpected() {
    return NativeRuntime.isGpuBuild()
        || isVisible(Path.of("/dev"), System.getenv("CUDA_VISIBLE_DEVICES"));
  }

  /** CUDA takes an empty list of devices, or a negative index, to mean none. */
  static boolean isVisible(Path devices, @Nullable String chosen) {
    File[] files = devices.toFile().listFiles();
    return files != null
        && (chosen == null || !(chosen.isBlank() || chosen.startsWith("-")))
        && Stream.of(files).anyMatch(file -> file.getName().matches("nvidia\\d+"));
  }
}
