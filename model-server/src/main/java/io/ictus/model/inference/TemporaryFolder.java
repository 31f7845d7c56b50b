package io.ictus.model.inference;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;

/**
 * The folder under which the inference library is unpacked. It is checked first, because a failure
 * to load the library names neither the folder nor the cause, and leaves its classes unusable.
 */
record TemporaryFolder(Path path) {
  private static final Set<PosixFilePermission> PRIVATE =
      PosixFilePermissions.fromString("rwx------");

  /**
   * Returns a subfolder that only this user can change, and the same one at every start. Code is
   * loaded from it, so a name that a link or another user has taken is passed over.
   *
   * @throws IllegalStateException if a library could not be written to it or loaded from it
   */
  Path privateFolder() throws IOException {
    UserPrincipal user = probe();
    String name = "onnxruntime-ictus-" + user.getName().replaceAll("[^A-Za-z0-9]", "_");
    boolean posix = path.getFileSystem().supportedFileAttributeViews().contains("posix");
    for (int attempt = 0; ; attempt++) {
      Path folder = path.resolve(attempt == 0 ? name : name + "-" + attempt);
      try {
        return posix
            ? Files.createDirectory(folder, PosixFilePermissions.asFileAttribute(PRIVATE))
            : Files.createDirectory(folder);
      } catch (FileAlreadyExistsException e) {
        if (Files.isDirectory(folder, NOFOLLOW_LINKS)
            && Files.getOwner(folder, NOFOLLOW_LINKS).equals(user)
            && (!posix || Files.getPosixFilePermissions(folder, NOFOLLOW_LINKS).equals(PRIVATE))) {
          return folder;
        }
      }
    }
  }

  void requireRoom(long bytes) {
    long free = path.toFile().getUsableSpace();
    if (free < bytes) {
      throw unusable(
          "has %s MB free, and the inference library needs %s"
              .formatted(free / 1_000_000, bytes / 1_000_000 + 1));
    }
  }

  IllegalStateException unusable(String fault) {
    return new IllegalStateException(
        "the temporary folder %s %s; choose another with ICTUS_JAVA_OPTS=-Djava.io.tmpdir=DIR"
            .formatted(path, fault));
  }

  /** Returns the owner of a new file, since a container's user may have no name to look up. */
  private UserPrincipal probe() {
    if (!Files.isDirectory(path)) {
      throw unusable("does not exist");
    }
    try {
      Path probe = Files.createTempFile(path, "probe", null);
      try {
        if (probe.toFile().setExecutable(true) && !Files.isExecutable(probe)) {
          throw unusable("is mounted noexec, so the inference library cannot be loaded from it");
        }
        return Files.getOwner(probe);
      } finally {
        Files.delete(probe);
      }
    } catch (IOException e) {
      throw unusable("cannot be written to");
    }
  }
}
