package io.ictus.cli.detect;

import static java.util.Objects.requireNonNull;

import io.ictus.ingest.binary.SideFiles;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.Objects;
import java.util.UUID;

/** The file that a report is written to. It appears whole or not at all. */
final class PageFile {
  private final Path target;

  /** Refuses a name that could be that of a recording, or of one of its side files. */
  PageFile(Path target, Collection<Path> recordings) throws IOException {
    this.target = target;
    if (Files.isDirectory(target)) {
      throw new InvalidInputException(
          "--out names a folder; give a file, such as " + target.resolve("report.html"));
    }
    if (Files.exists(target)) {
      for (Path recording : recordings) {
        if (Files.exists(recording) && Files.isSameFile(target, recording)) {
          throw new InvalidInputException("--out would overwrite the recording " + recording);
        }
      }
      if (!Files.isRegularFile(target) || !SideFiles.extension(target).matches("html?")) {
        throw new InvalidInputException(
            "--out would overwrite "
                + target
                + ", which is not an .html file; choose another name");
      }
    }
  }

  /** Finds out whether the page can be written, before hours of EEG are scored for it. */
  void prepare() throws IOException {
    Path draft = newDraft();
    Files.createDirectories(requireNonNull(draft.getParent()));
    try {
      Files.delete(Files.createFile(draft));
    } catch (IOException e) {
      throw aboutTarget(e);
    }
  }

  void write(byte[] page) throws IOException {
    Path draft = newDraft();
    try {
      Files.write(
          draft,
          page,
          StandardOpenOption.CREATE_NEW,
          StandardOpenOption.WRITE,
          StandardOpenOption.DSYNC);
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw aboutTarget(e);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** The draft is hidden, so that a search of its folder for recordings passes it over. */
  private Path newDraft() {
    return target.toAbsolutePath().resolveSibling(".ictus-" + UUID.randomUUID() + ".part");
  }

  /** The user knows the page's name and not the draft's. */
  private IOException aboutTarget(IOException error) {
    String reason =
        error instanceof FileSystemException file ? file.getReason() : error.getMessage();
    IOException named =
        error instanceof AccessDeniedException
            ? new AccessDeniedException(target.toString())
            : new FileSystemException(
                target.toString(), null, Objects.requireNonNullElse(reason, "cannot be written"));
    named.initCause(error);
    return named;
  }
}
