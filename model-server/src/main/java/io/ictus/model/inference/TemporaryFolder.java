package io.ictus.model.inference;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Checks the folder into which ONNX Runtime unpacks its library. Its own failures there name
 * neither the folder nor the cause, and leave its classes unusable.
 */
final class TemporaryFolder {
  /** The size of the CPU library, and a little more. */
  private static final long NEEDED_BYTES = 24_000_000;

  private static volatile boolean checked;

  private TemporaryFolder() {}

  /** The library is unpacked only once, so a folder that fills later stops no further model. */
  static void requireUsable() {
    if (checked || System.getProperty("onnxruntime.native.path") != null) {
      return;
    }
    Path folder = Path.of(System.getProperty("java.io.tmpdir"));
    Optional<String> fault = faultOf(folder);
    if (fault.isPresent()) {
      throw new IllegalStateException(
          "the temporary folder %s %s; choose another with ICTUS_JAVA_OPTS=-Djava.io.tmpdir=DIR"
              .formatted(folder, fault.get()));
    }
    checked = true;
  }

  private static Optional<String> faultOf(Path folder) {
    if (!Files.isDirectory(folder)) {
      return Optional.of("does not exist");
    }
    long free = folder.toFile().getUsableSpace();
    if (!Files.isWritable(folder)) {
      return Optional.of("cannot be written to");
    }
    if (free < NEEDED_BYTES) {
      return Optional.of(
          "has %s MB free, and the inference library needs %s"
              .formatted(free / 1_000_000, NEEDED_BYTES / 1_000_000));
    }
    try {
      Path probe = Files.createTempFile(folder, "probe", null);
      boolean noexec = probe.toFile().setExecutable(true) && !Files.isExecutable(probe);
      Files.delete(probe);
      return noexec
          ? Optional.of("is mounted noexec, so the inference library cannot be loaded from it")
          : Optional.empty();
    } catch (IOException e) {
      return Optional.of("cannot be written to");
    }
  }
}
