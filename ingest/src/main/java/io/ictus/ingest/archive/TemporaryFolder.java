package io.ictus.ingest.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A folder for unpacked files that only this user can read. It is deleted when it is closed, or
 * when the process is asked to end.
 */
@API(status = INTERNAL)
public final class TemporaryFolder implements Closeable {
  private static final long MAX_BYTES = 32L << 30;
  private static final long MAX_RESERVE_BYTES = 256 << 20;
  private static final int BUFFER_BYTES = 1 << 18;
  private static final Set<TemporaryFolder> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(TemporaryFolder::closeAll, "ictus-unpacked"));
  }

  private final Path parent;
  private final Path root;
  private final long maxBytes;
  private final long reserveBytes;
  private final Map<String, Path> subfolders = new HashMap<>();
  private long written;

  /** Makes a folder in Java's temporary one, and keeps a twentieth or 256 MB of its disk free. */
  public static TemporaryFolder create() throws IOException {
    Path parent = Path.of(System.getProperty("java.io.tmpdir"));
    return new TemporaryFolder(
        parent, MAX_BYTES, Math.min(MAX_RESERVE_BYTES, parent.toFile().getTotalSpace() / 20));
  }

  TemporaryFolder(Path parent, long maxBytes, long reserveBytes) throws IOException {
    this.parent = parent;
    this.maxBytes = maxBytes;
    this.reserveBytes = reserveBytes;
    try {
      root = Files.createTempDirectory(parent, "ictus-unpacked-");
    } catch (IOException e) {
      throw unusable("cannot be written", e);
    }
    OPEN.add(this);
  }

  /** Unpacks whole entries, and refuses at once if their declared sizes are too large. */
  public void unpack(Archive archive, List<Archive.Entry> entries) throws IOException {
    requireRoom(entries.stream().mapToLong(entry -> Math.min(entry.bytes(), maxBytes + 1)).sum());
    for (Archive.Entry entry : entries) {
      unpackStart(archive, entry, Long.MAX_VALUE);
    }
  }

  /** Unpacks an entry, and stops once it has a number of bytes. It replaces any earlier copy. */
  public void unpackStart(Archive archive, Archive.Entry entry, long bytes) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    try (InputStream in = archive.open(entry);
        OutputStream out = newFile(entry)) {
      for (long done = 0; done < bytes; done += buffer.length) {
        int count = in.readNBytes(buffer, 0, buffer.length);
        write(out, buffer, count);
        if (count < buffer.length) {
          break;
        }
      }
    } catch (ZipException | EOFException e) {
      throw new InvalidInputException(
          "the compressed data is damaged: "
              + Objects.requireNonNullElse(e.getMessage(), "it ends too soon"),
          e);
    }
  }

  /**
   * Returns where an entry is unpacked. Each folder of the archive gets a numbered one here, so no
   * name in it decides where a file goes.
   */
  public Path pathOf(Archive.Entry entry) {
    Path folder =
        subfolders.computeIfAbsent(
            entry.folder(), unused -> root.resolve(String.valueOf(subfolders.size())));
    try {
      return folder.resolve(entry.fileName().replaceAll("[:\\\\]", "_"));
    } catch (InvalidPathException e) {
      // The file system's encoding, which follows the locale, lacks a character of the name.
      return folder.resolve(entry.fileName().replaceAll("[^\\w.-]", "_"));
    }
  }

  /** Removes this folder's path from a message, which leaves the names of the entries. */
  public String withoutPath(String message) {
    return message.replaceAll(Pattern.quote(root.toString()) + "[/\\\\]\\d+[/\\\\]", "");
  }

  @Override
  public synchronized void close() throws IOException {
    if (OPEN.remove(this)) {
      try (Stream<Path> all = Files.walk(root)) {
        for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(path);
        }
      }
    }
  }

  private synchronized OutputStream newFile(Archive.Entry entry) throws IOException {
    if (entry.fileName().getBytes(UTF_8).length > 255) {
      throw new InvalidInputException("the name of a file in it is longer than 255 bytes");
    }
    Path file = pathOf(entry);
    try {
      // Only the subfolder is made, so a folder that has been deleted stays so.
      if (!Files.isDirectory(requireNonNull(file.getParent()))) {
        Files.createDirectory(file.getParent());
      }
      return Files.newOutputStream(file);
    } catch (IOException e) {
      throw unusable("cannot be written", e);
    }
  }

  private void write(OutputStream out, byte[] buffer, int count) throws IOException {
    requireRoom(count);
    try {
      out.write(buffer, 0, count);
    } catch (IOException e) {
      throw unusable("has too little room", e);
    }
    written += count;
  }

  private void requireRoom(long bytes) throws IOException {
    if (written + bytes > maxBytes) {
      throw new InvalidInputException(
          "it unpacks to more than the limit of " + (MAX_BYTES >> 30) + " GB; unpack it first");
    }
    // A file system that cannot tell its size reports zero.
    if (root.toFile().getTotalSpace() > 0
        && root.toFile().getUsableSpace() - bytes < reserveBytes) {
      throw unusable("has too little room", null);
    }
  }

  private IOException unusable(String problem, @Nullable IOException cause) {
    return new IOException(
        "the temporary folder %s %s to unpack the recording; name another with -Djava.io.tmpdir=FOLDER in ICTUS_JAVA_OPTS"
            .formatted(parent, problem),
        cause);
  }

  private static void closeAll() {
    for (TemporaryFolder folder : OPEN) {
      try {
        folder.close();
      } catch (IOException | UncheckedIOException e) {
        System.err.println("cannot delete " + folder.root + ": " + e.getMessage());
      }
    }
  }
}
