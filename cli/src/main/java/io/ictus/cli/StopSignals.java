package io.ictus.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Lets a command tidy up after Ctrl-C or SIGTERM before the JVM begins to shut down. A shutdown
 * hook would run beside that of ONNX Runtime, which frees the engine under a model that is still
 * scoring.
 */
final class StopSignals {
  private static final Map<String, Integer> STATUSES = Map.of("HUP", 129, "INT", 130, "TERM", 143);

  private StopSignals() {}

  /** The handler gets the status that shells report for the signal, on a thread of its own. */
  static void onStop(IntConsumer handler) {
    STATUSES.forEach((name, status) -> handle(name, () -> handler.accept(status)));
  }

  /** By reflection, since the compiler's warning about {@code sun.misc} cannot be suppressed. */
  private static void handle(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              MethodHandleProxies.asInterfaceInstance(
                  handler, MethodHandles.dropArguments(run, 0, signal)));
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      // This system has no such signal, or the JVM reserves it. The shutdown hook still stops the
      // command.
    }
  }
}
