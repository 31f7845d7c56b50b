package io.ictus.cli.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Cluster;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.UserPrincipal;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Utils;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where the embedded broker and the topologies keep their files. One process holds it at a time.
 */
@API(status = INTERNAL)
public final class DataFolder implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(DataFolder.class);
  private static final String TEMPORARY_PREFIX = "ictus-";
  private static final String TEMPORARY_MARK = "temporary";
  private static final String LOCK = "lock";
  private static final String ADDRESS = "bootstrap";
  private static final String KAFKA = "kafka";

  /**
   * On POSIX, closing any channel to a locked file drops the lock, so this process must not try
   * twice.
   */
  private static final Set<Path> CLAIMED = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final Path realPath;
  private final boolean temporary;
  private final FileChannel lock;
  private @Nullable FileChannel announcement;

  private DataFolder(Path root, Path realPath, boolean temporary, FileChannel lock) {
    this.root = root;
    this.realPath = realPath;
    this.temporary = temporary;
    this.lock = lock;
  }

  /**
   * A folder that is deleted when it is closed. Any that killed processes have left are deleted
   * now, since they hold EEG.
   */
  public static DataFolder temporary() throws IOException {
    return temporaryIn(Path.of(System.getProperty("java.io.tmpdir")));
  }

  static DataFolder temporaryIn(Path parent) throws IOException {
    DataFolder folder =
        claim(Files.createTempDirectory(parent, TEMPORARY_PREFIX), true).orElseThrow();
    // The mark follows the lock, so a marked folder without a lock has lost its process.
    Files.createFile(folder.root.resolve(TEMPORARY_MARK));
    try (DirectoryStream<Path> others = Files.newDirectoryStream(parent, TEMPORARY_PREFIX + "*")) {
      for (Path other : others) {
        deleteIfAbandoned(other, Files.getOwner(folder.root));
      }
    } catch (IOException | DirectoryIteratorException e) {
      LOG.debug("cannot look for abandoned folders in {}", parent, e);
    }
    return folder;
  }

  private static void deleteIfAbandoned(Path root, UserPrincipal user) {
    try {
      if (Files.isDirectory(root, LinkOption.NOFOLLOW_LINKS)
          && Files.getOwner(root).equals(user)
          && Files.exists(root.resolve(TEMPORARY_MARK))) {
        Optional<DataFolder> abandoned = claim(root, true);
        if (abandoned.isPresent()) {
          abandoned.get().close();
        }
      }
    } catch (IOException e) {
      LOG.debug("cannot delete {}; another process may be deleting it", root, e);
    }
  }

  /** Takes a folder, creating it if need be; empty if another process holds it. */
  public static Optional<DataFolder> claim(Path root) throws IOException {
    return claim(root, false);
  }

  private static Optional<DataFolder> claim(Path root, boolean temporary) throws IOException {
    Path realPath = Files.createDirectories(root).toRealPath();
    if (!CLAIMED.add(realPath)) {
      return Optional.empty();
    }
    DataFolder folder = null;
    try {
      FileChannel lock =
          FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (tryLock(lock, false)) {
        Files.deleteIfExists(root.resolve(ADDRESS));
        folder = new DataFolder(root, realPath, temporary, lock);
      } else {
        lock.close();
      }
      return Optional.ofNullable(folder);
    } finally {
      if (folder == null) {
        CLAIMED.remove(realPath);
      }
    }
  }

  /** Whether an embedded broker has ever run in a folder. */
  public static boolean hasTopics(Path root) {
    return Files.isDirectory(root.resolve(KAFKA));
  }

  /** The cluster of the service that now runs in a folder, if one does. */
  public static Optional<Cluster> announced(Path root) throws IOException {
    // An address that a killed service left behind has no lock on it.
    try (FileChannel file = FileChannel.open(root.resolve(ADDRESS))) {
      if (tryLock(file, true)) {
        return Optional.empty();
      }
      ByteBuffer text = ByteBuffer.allocate((int) file.size());
      file.read(text);
      return Optional.of(new Cluster(UTF_8.decode(text.flip()).toString().strip()));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private static boolean tryLock(FileChannel file, boolean shared) throws IOException {
    try {
      return file.tryLock(0, Long.MAX_VALUE, shared) != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** Lets other commands find the service by its folder. */
  public void announce(Cluster cluster) throws IOException {
    Files.writeString(root.resolve(ADDRESS), cluster.bootstrap() + "\n");
    announcement = FileChannel.open(root.resolve(ADDRESS), StandardOpenOption.WRITE);
    announcement.lock();
  }

  public long freeBytes() {
    return root.toFile().getUsableSpace();
  }

  public Path kafka() {
    return root.resolve(KAFKA);
  }

  public Path uploads() {
    return root.resolve("uploads");
  }

  public Path spools() {
    return root.resolve("spool");
  }

  public Path trends() {
    return root.resolve("trends");
  }

  public Path streams() {
    return root.resolve("streams");
  }

  @Override
  public void close() throws IOException {
    if (temporary) {
      // Once the lock is gone, no other process must take the folder for an abandoned one.
      Files.deleteIfExists(root.resolve(TEMPORARY_MARK));
    }
    Files.deleteIfExists(root.resolve(ADDRESS));
    if (announcement != null) {
      announcement.close();
    }
    lock.close();
    CLAIMED.remove(realPath);
    if (temporary) {
      Utils.delete(root.toFile());
    }
  }
}
