package io.ictus.cli.terminal;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the exception that ended a command into a one-line message and an exit status. */
@API(status = INTERNAL)
public final class ExitStatus {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  /** What shells report for Ctrl-C. */
  private static final int STOPPED = 130;

  private static final Pattern DISK_FULL =
      Pattern.compile("No space left|quota exceeded|not enough space");

  private static final Logger LOG = LoggerFactory.getLogger(ExitStatus.class);

  private ExitStatus() {}

  /** Prints the cause on standard error, and returns the status that goes with it. */
  public static int report(Throwable thrown, Terminal terminal) {
    LOG.debug("the command failed", thrown);
    Throwable error = thrown;
    while ((error instanceof UncheckedIOException
            || error instanceof CompletionException
            || error instanceof ExecutionException)
        && error.getCause() != null) {
      error = error.getCause();
    }
    if (error instanceof CancellationException) {
      return STOPPED;
    }
    terminal.note("ictus: " + describe(error));
    if (error instanceof FileSystemException file) {
      return DISK_FULL.matcher(reason(file)).find() ? FAILED : BAD_INPUT;
    }
    boolean input = error instanceof InvalidInputException || error instanceof InvalidPathException;
    return input ? BAD_INPUT : FAILED;
  }

  /** Returns the cause in the words in which {@link #report} prints it. */
  public static String describe(Throwable error) {
    if (error instanceof FileSystemException file) {
      return file.getFile() + ": " + reason(file);
    }
    String message = error.getMessage();
    return error instanceof Error || message == null ? error.toString() : message;
  }

  /**
   * Describes a file error. The commonest ones are subclasses that carry no reason of their own.
   */
  private static String reason(FileSystemException error) {
    if (error instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (error instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (error instanceof FileAlreadyExistsException) {
      return "a file of that name is in the way";
    }
    return Objects.requireNonNullElse(error.getReason(), error.getClass().getSimpleName());
  }
}
