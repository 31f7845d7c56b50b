package io.ictus.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.model.bundle.ModelBundle;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * A copy, in the data folder, of the bundle that a service last accepted from each watched folder.
 * A file names the current copy and is replaced atomically, so a kill leaves the old or the new
 * one.
 */
final class AcceptedBundles {
  private static final String CURRENT = "current";

  private final Path data;
  private final Path root;

  AcceptedBundles(Path data) {
    this.data = data.toAbsolutePath().normalize();
    root = this.data.resolve("accepted-models");
  }

  /** Empty if nothing was accepted from the folder, or the copy is itself damaged. */
  Optional<ModelBundle> lastFrom(Path watched) {
    Path home = homeOf(watched);
    try {
      String name = Files.readString(home.resolve(CURRENT));
      return Optional.of(
          ModelBundle.open(
              name.equals(ModelBundle.DEFAULT) ? name : home.resolve(name).toString()));
    } catch (IOException | InvalidInputException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Keeps a bundle. Null records that the built-in detector stands in for the folder. */
  void keep(Path watched, @Nullable ModelBundle bundle) throws IOException {
    Path home = Files.createDirectories(homeOf(watched));
    Path copy = home.resolve(ModelBundle.DEFAULT);
    if (bundle != null) {
      if (lastFrom(watched).filter(last -> last.manifest().equals(bundle.manifest())).isPresent()) {
        return;
      }
      copy = Files.createTempDirectory(home, "bundle-");
      try {
        bundle.write(copy);
        for (Path file : filesIn(copy)) {
          force(file);
        }
      } catch (IOException e) {
        Utils.delete(copy.toFile());
        throw e;
      }
    }
    Path draft = Files.writeString(home.resolve(CURRENT + ".part"), copy.getFileName().toString());
    force(draft);
    Files.move(draft, home.resolve(CURRENT), StandardCopyOption.ATOMIC_MOVE);
    removeAllBut(home, List.of(home.resolve(CURRENT), copy));
  }

  /** Removes the copies from all other folders, such as the predictor of a patient who has left. */
  void retain(Collection<Path> watched) throws IOException {
    removeAllBut(Files.createDirectories(root), watched.stream().map(this::homeOf).toList());
  }

  /**
   * Links are not followed, since repointing one replaces the bundle. A folder inside the data
   * folder keeps its copy when the data folder is moved.
   */
  private Path homeOf(Path watched) {
    Path folder = watched.toAbsolutePath().normalize();
    Path name = folder.startsWith(data) ? data.relativize(folder) : folder;
    return root.resolve(ModelBundle.sha256(name.toString().getBytes(UTF_8)).substring(0, 16));
  }

  private static void force(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
  }

  private static void removeAllBut(Path folder, List<Path> wanted) throws IOException {
    for (Path file : filesIn(folder)) {
      if (!wanted.contains(file)) {
        Utils.delete(file.toFile());
      }
    }
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
