package io.ictus.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * A command's standard output, standard error and stop request. This class is thread-safe.
 *
 * <p>Ctrl-C only sets a flag, which loops and progress reports check. Interrupting the thread
 * instead would abort Kafka's clients while they close.
 */
@API(status = INTERNAL)
public final class Terminal {
  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");
  private static final int TIDY_UP_SECONDS = 40;

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean interactive;
  private volatile boolean stopRequested;
  private boolean barShown;

  /** {@code interactive} says whether standard error is a terminal. */
  public Terminal(Writer out, Writer err, boolean interactive) {
    this.out = new PrintWriter(out, true);
    this.err = new PrintWriter(err, true);
    this.interactive = interactive;
  }

  /**
   * Returns this process's terminal. Java cannot tell whether standard error is a terminal, so the
   * launcher passes that in the property {@code ictus.interactive}.
   */
  public static Terminal ofProcess() {
    return new Terminal(
        new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8),
        new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8),
        Boolean.getBoolean("ictus.interactive"));
  }

  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  /**
   * Prints a line of results. Control characters become spaces, so that text from a file cannot add
   * lines or send escape sequences.
   */
  public void print(String line) {
    printResult(withoutControls(line));
  }

  /** Prints a value as one line of JSON. */
  public void print(JsonNode json) {
    printResult(json.toString());
  }

  /** Prints a line to standard error. */
  public synchronized void note(String line) {
    clearBar();
    err.println(withoutControls(line));
  }

  /** Shows progress, and ends the work with {@link CancellationException} after Ctrl-C. */
  public Progress progress(String task) {
    return new Progress(this, withoutControls(task), interactive, System::nanoTime);
  }

  public boolean stopRequested() {
    return stopRequested;
  }

  public void requestStop() {
    stopRequested = true;
  }

  /** Asks the command to stop, and gives it time to clean up. The shutdown hook calls this. */
  public void stopAndAwait(CountDownLatch tidy) {
    requestStop();
    try {
      if (!tidy.await(TIDY_UP_SECONDS, TimeUnit.SECONDS)) {
        note("ictus: gave up waiting for a clean stop");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  synchronized void drawBar(String bar) {
    // Line wrapping is off while the bar is drawn, so that a narrow terminal cuts the bar and does
    // not scroll.
    err.print("\r\u001b[?7l" + bar + "\u001b[K\u001b[?7h");
    err.flush();
    barShown = true;
  }

  synchronized void clearBar() {
    if (barShown) {
      err.print("\r\u001b[K");
      err.flush();
      barShown = false;
    }
  }

  private synchronized void printResult(String line) {
    clearBar();
    out.println(line);
    if (out.checkError()) {
      throw new UncheckedIOException(new IOException("standard output is closed or full"));
    }
  }

  private static String withoutControls(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }
}
