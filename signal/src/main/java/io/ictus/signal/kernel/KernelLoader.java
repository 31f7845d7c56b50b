package io.ictus.signal.kernel;

import java.util.Optional;

/**
 * Loads {@code VectorKernels} by reflection, because it is compiled separately and the Vector API's
 * module may be absent.
 */
final class KernelLoader {
  private KernelLoader() {}

  static Kernels best() {
    return vector()
        .<Kernels>map(vector -> new WarmingKernels(new ScalarKernels(), vector))
        .orElseGet(ScalarKernels::new);
  }

  static Optional<Kernels> vector() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          Class.forName(KernelLoader.class.getPackageName() + ".VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError e) {
      // The API is incubating, so a later Java may have changed it.
      return Optional.empty();
    }
  }
}
