package io.ictus.model.inference;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import ai.djl.engine.EngineException;
import io.ictus.model.bundle.ModelBundle;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** The folder of TensorRT's engines, which take minutes to build. */
record EngineCache(Path root) {
  /** The engines of all but this many graphs are removed, the longest unused first. */
  static final int MAX_GRAPHS = 64;

  /** The folder that the user has named, or else the given one, or else one in the user's home. */
  static EngineCache in(@Nullable Path usual) {
    String named = System.getProperty("ictus.engineCache");
    if (named != null) {
      return new EngineCache(Path.of(named));
    }
    return new EngineCache(
        usual != null
            ? usual
            : Path.of(System.getProperty("user.home"), ".cache", "ictus", "tensorrt"));
  }

  /**
   * Returns a separate folder for each graph. ONNX Runtime identifies a cached engine by the names
   * in the graph, not by its weights, so in a shared folder a retrained network would run with the
   * old network's engine.
   */
  Path folderOf(byte[] onnx) {
    return root.resolve(ModelBundle.sha256(onnx));
  }

  /**
   * Loads a graph on TensorRT. Threads and processes take turns, so that none reads an engine that
   * another is writing.
   *
   * @param loader loads and runs the graph, with its engines in the folder that it is given
   * @param discard closes what the loader has returned, if that is not used
   * @throws EngineException if the graph does not load, TensorRT runs no part of it, or the folder
   *     cannot be written to
   */
  <T> T load(byte[] onnx, Function<Path, T> loader, Consumer<T> discard) {
    synchronized (EngineCache.class) {
      try (FileChannel turn =
          FileChannel.open(Files.createDirectories(root).resolve("lock"), CREATE, WRITE)) {
        turn.lock();
        Path folder = Files.createDirectories(folderOf(onnx));
        var unused = folder.toFile().setLastModified(System.currentTimeMillis());
        removeOldest();
        T loaded = loadOrRebuild(folder, loader);
        // ONNX Runtime only logs that TensorRT has declined a graph, and hands it to CUDA.
        if (filesIn(folder).stream().noneMatch(file -> file.getName().endsWith(".engine"))) {
          discard.accept(loaded);
          throw new EngineException("TensorRT has declined a network, and built no engine for it");
        }
        return loaded;
      } catch (IOException e) {
        throw new EngineException(
            "engines cannot be kept in %s; choose a folder with ICTUS_JAVA_OPTS=-Dictus.engineCache=DIR"
                .formatted(root));
      }
    }
  }

  /**
   * ONNX Runtime never rebuilds an engine that is torn or was made by another TensorRT. If the load
   * fails without the cached files too, they were not the cause, and are put back.
   */
  private static <T> T loadOrRebuild(Path folder, Function<Path, T> loader) throws IOException {
    Path aside = folder.resolveSibling(folder.getFileName() + ".old");
    Utils.delete(aside.toFile());
    boolean cached = !filesIn(folder).isEmpty();
    try {
      return loader.apply(folder);
    } catch (EngineException e) {
      if (!cached) {
        throw e;
      }
    }
    Files.move(folder, aside);
    try {
      return loader.apply(Files.createDirectory(folder));
    } catch (EngineException e) {
      Utils.delete(folder.toFile());
      Files.move(aside, folder);
      throw e;
    } finally {
      Utils.delete(aside.toFile());
    }
  }

  /** The user may have named a folder with other contents, so only a graph's folder is removed. */
  private void removeOldest() throws IOException {
    for (File folder :
        filesIn(root).stream()
            .filter(file -> file.isDirectory() && file.getName().matches("[0-9a-f]{64}(\\.old)?"))
            .sorted(Comparator.comparingLong(File::lastModified).reversed())
            .skip(MAX_GRAPHS)
            .toList()) {
      Utils.delete(folder);
    }
  }

  private static List<File> filesIn(Path folder) {
    return Stream.ofNullable(folder.toFile().listFiles()).flatMap(Stream::of).toList();
  }
}
