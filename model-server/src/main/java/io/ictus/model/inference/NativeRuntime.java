package io.ictus.model.inference;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtProvider;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URL;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Loads ONNX Runtime's native libraries from {@link UnpackedLibraries}. Left to itself, it unpacks
 * them anew for each process, and a process that is killed leaves them behind.
 */
final class NativeRuntime {
  private static final Logger LOG = LoggerFactory.getLogger(NativeRuntime.class);
  private static final String PROPERTIES = "onnxruntime.native.";
  private static final List<String> CORE = List.of("onnxruntime", "onnxruntime4j_jni");
  private static final List<String> PROVIDERS =
      List.of(
          "onnxruntime_providers_shared",
          "onnxruntime_providers_cuda",
          "onnxruntime_providers_tensorrt");

  /** Stays open as long as the process, because a provider's library is loaded on first use. */
  private static @Nullable UnpackedLibraries unpacked;

  private static boolean loaded;

  private NativeRuntime() {}

  /**
   * Does nothing after the first success, so a folder that fills later stops no further model.
   *
   * @throws IllegalStateException if the temporary folder is unusable
   */
  static synchronized void load() {
    if (loaded) {
      return;
    }
    try {
      if (!isChosenByProgram()) {
        loadUnpacked();
      }
    } catch (ReflectiveOperationException | OverlappingFileLockException | IOException e) {
      // Another version of ONNX Runtime, or a second class loader, must still be able to score.
      LOG.debug("ONNX Runtime manages its own libraries", e);
    }
    loaded = true;
  }

  /** Whether this is the build of ONNX Runtime that has the GPU providers. */
  static boolean isGpuBuild() {
    load();
    return OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA);
  }

  private static boolean isChosenByProgram() throws ReflectiveOperationException {
    return (Boolean) loaderField("loaded")
        || System.getProperties().stringPropertyNames().stream()
            .anyMatch(name -> name.startsWith(PROPERTIES));
  }

  private static void loadUnpacked() throws ReflectiveOperationException, IOException {
    List<URL> entries =
        Stream.concat(CORE.stream(), PROVIDERS.stream())
            .map(NativeRuntime::resource)
            .filter(Objects::nonNull)
            .filter(url -> url.getProtocol().equals("jar"))
            .toList();
    if (entries.isEmpty()) {
      return;
    }
    @SuppressWarnings("unchecked")
    Set<String> extracted = (Set<String>) loaderField("extractedSharedProviders");
    unpacked =
        UnpackedLibraries.open(
            new TemporaryFolder(Path.of(System.getProperty("java.io.tmpdir"))), entries);
    // Even when it is given a folder, ONNX Runtime makes a temporary one, and copies into it each
    // provider's library that is not in this set. It has no setting against either.
    PROVIDERS.stream().filter(name -> resource(name) != null).forEach(extracted::add);
    System.setProperty(PROPERTIES + "path", unpacked.folder().toAbsolutePath().toString());
    var unused = OrtEnvironment.getAvailableProviders();
    Files.delete((Path) loaderField("tempDirectory"));
  }

  private static @Nullable URL resource(String library) {
    String name = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    String system = name.contains("mac") ? "osx" : name.startsWith("windows") ? "win" : name;
    String processor = System.getProperty("os.arch").replaceAll("amd64|x86_64", "x64");
    return OrtEnvironment.class.getResource(
        "/ai/onnxruntime/native/%s-%s/%s"
            .formatted(system, processor, System.mapLibraryName(library)));
  }

  private static Object loaderField(String name) throws ReflectiveOperationException {
    Field field = Class.forName("ai.onnxruntime.OnnxRuntime").getDeclaredField(name);
    field.setAccessible(true);
    return field.get(null);
  }
}
