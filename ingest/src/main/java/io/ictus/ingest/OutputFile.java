package io.ictus.ingest;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.apiguardian.api.API;

/**
 * Writes a result to a file whole or not at all, so that a full disk leaves nothing that looks
 * finished.
 */
@API(status = INTERNAL)
public final class OutputFile {
  /** Writes the content to the path that it is given. */
  public interface Content {
    void writeTo(Path draft) throws IOException;
  }

  private OutputFile() {}

  public static void write(Path file, byte[] bytes) throws IOException {
    write(file, draft -> Files.write(draft, bytes));
  }

  /**
   * Creates the file's folder if need be, and replaces any earlier file only once the new one is
   * complete. An error names the file.
   */
  public static void write(Path file, Content content) throws IOException {
    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    boolean exists = Files.exists(file);
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    boolean inPlace = exists && !Files.isRegularFile(file);
    Path target = exists && !inPlace ? file.toRealPath() : file;
    Path draft = inPlace ? file : target.resolveSibling(".ictus-" + UUID.randomUUID() + ".part");
    try {
      if (exists && !Files.isWritable(file)) {
        throw new AccessDeniedException(file.toString());
      }
      content.writeTo(draft);
      if (!inPlace) {
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (AccessDeniedException e) {
      throw new AccessDeniedException(file.toString());
    } catch (FileSystemException e) {
      throw new FileSystemException(file.toString(), null, e.getReason());
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + e.getMessage(), e);
    } finally {
      if (!inPlace) {
        Files.deleteIfExists(draft);
      }
    }
  }
}
