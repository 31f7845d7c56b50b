package io.ictus.signal.kernel;

import java.util.Optional;

/** Finds the vector form by name, since it is compiled apart and its module may be absent. */
final class Choice {
  private Choice() {}

  static Kernels best() {
    return vector()
        .<Kernels>map(form -> new WarmingKernels(new ScalarKernels(), form))
        .orElseGet(ScalarKernels::new);
  }

  static Optional<Kernels> vector() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          Class.forName(Choice.class.getPackageName() + ".VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError e) {
      // The API is incubating, so a later Java may have changed it.
      return Optional.empty();
    }
  }
}
