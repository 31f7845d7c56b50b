package io.ictus.model.inference;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ictus.model.bundle.ModelBundle;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import org.apache.kafka.common.utils.Utils;

/**
 * A folder with the native libraries of one jar, which all of a user's processes share. While it is
 * open, no process removes it.
 */
final class UnpackedLibraries implements Closeable {
  private static final String LOCK = "lock";

  private record Library(URL url, String name, long size, long crc) {
    static Library at(URL url) throws IOException {
      ZipEntry entry = ((JarURLConnection) url.openConnection()).getJarEntry();
      String name = entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
      return new Library(url, name, entry.getSize(), entry.getCrc());
    }

    boolean isWholeIn(Path folder) throws IOException {
      Path file = folder.resolve(name);
      if (!Files.isRegularFile(file) || Files.size(file) != size) {
        return false;
      }
      try (CheckedInputStream in =
          new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
        in.transferTo(OutputStream.nullOutputStream());
        return in.getChecksum().getValue() == crc;
      }
    }

    /** The file is replaced and never rewritten, because another process may have it mapped. */
    void writeTo(Path folder) throws IOException {
      Path draft = folder.resolve(name + ".part");
      try (InputStream in = url.openStream()) {
        Files.copy(in, draft, StandardCopyOption.REPLACE_EXISTING);
        Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    }
  }

  private final Path folder;
  private final FileChannel use;

  private UnpackedLibraries(Path folder) throws IOException {
    this.folder = folder;
    use = FileChannel.open(folder.resolve(LOCK), CREATE, READ, WRITE);
    use.lock(0, Long.MAX_VALUE, true);
  }

  /**
   * Unpacks whichever of some jar entries are missing or damaged, and removes the libraries of
   * other versions that no process uses. Processes that start together take turns.
   *
   * @throws IllegalStateException if the temporary folder cannot hold them
   */
  static UnpackedLibraries open(TemporaryFolder temporary, List<URL> entries) {
    try {
      List<Library> libraries = new ArrayList<>();
      for (URL entry : entries) {
        libraries.add(Library.at(entry));
      }
      Path root = temporary.privateFolder();
      Path folder = root.resolve(versionOf(libraries));
      if (!Files.exists(root.resolve(LOCK))) {
        temporary.requireRoom(sizeOf(libraries));
      }
      try (FileChannel turn = FileChannel.open(root.resolve(LOCK), CREATE, WRITE)) {
        turn.lock();
        removeUnused(root, folder);
        Files.createDirectories(folder);
        List<Library> missing = new ArrayList<>();
        for (Library library : libraries) {
          if (!library.isWholeIn(folder)) {
            Files.deleteIfExists(folder.resolve(library.name()));
            Files.deleteIfExists(folder.resolve(library.name() + ".part"));
            missing.add(library);
          }
        }
        temporary.requireRoom(sizeOf(missing));
        for (Library library : missing) {
          library.writeTo(folder);
        }
        return new UnpackedLibraries(folder);
      }
    } catch (IOException e) {
      throw temporary.unusable("cannot take the inference library (" + e.getMessage() + ")");
    }
  }

  Path folder() {
    return folder;
  }

  @Override
  public void close() throws IOException {
    use.close();
  }

  private static String versionOf(List<Library> libraries) {
    List<String> contents =
        libraries.stream().map(one -> one.name() + " " + one.size() + " " + one.crc()).toList();
    return ModelBundle.sha256(contents.toString().getBytes(UTF_8)).substring(0, 16);
  }

  private static long sizeOf(List<Library> libraries) {
    return libraries.stream().mapToLong(Library::size).sum();
  }

  private static void removeUnused(Path root, Path wanted) throws IOException {
    try (Stream<Path> files = Files.list(root)) {
      for (Path other : files.filter(Files::isDirectory).toList()) {
        if (!other.equals(wanted) && !isInUse(other)) {
          Utils.delete(other.toFile());
        }
      }
    }
  }

  private static boolean isInUse(Path folder) throws IOException {
    try (FileChannel lock = FileChannel.open(folder.resolve(LOCK), CREATE, WRITE)) {
      return lock.tryLock() == null;
    } catch (OverlappingFileLockException e) {
      return true;
    }
  }
}
