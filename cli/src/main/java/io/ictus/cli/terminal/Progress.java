package io.ictus.cli.terminal;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;
import org.apiguardian.api.API;

/**
 * Shows progress as a bar on a terminal, or as an occasional line when standard error is
 * redirected. Work that finishes quickly shows nothing.
 */
@API(status = INTERNAL)
public final class Progress implements DoubleConsumer, AutoCloseable {
  private static final long FIRST_BAR_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long BAR_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long LINE_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final int WIDTH = 24;

  private final Terminal terminal;
  private final String task;
  private final boolean interactive;
  private final LongSupplier nanoTime;
  private final long start;
  private long due;

  Progress(Terminal terminal, String task, boolean interactive, LongSupplier nanoTime) {
    this.terminal = terminal;
    this.task = task;
    this.interactive = interactive;
    this.nanoTime = nanoTime;
    start = nanoTime.getAsLong();
    due = interactive ? FIRST_BAR_NANOS : LINE_NANOS;
  }

  /** Takes the share that is done, from 0 to 1, or NaN for work that has no end. */
  @Override
  public void accept(double share) {
    if (terminal.stopRequested()) {
      throw new CancellationException();
    }
    long elapsed = nanoTime.getAsLong() - start;
    if (elapsed < due || Double.isNaN(share)) {
      return;
    }
    due = elapsed + (interactive ? BAR_NANOS : LINE_NANOS);
    double done = Math.min(1, share);
    String status =
        String.format(
            Locale.ROOT,
            "%3d%%  %s left  %s",
            (int) (100 * done),
            done > 0 ? Formats.clock(elapsed / 1e9 * (1 - done) / done) : "-:--:--",
            task);
    if (interactive) {
      int filled = (int) (WIDTH * done);
      terminal.drawBar("[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + status);
    } else {
      terminal.note(status);
    }
  }

  @Override
  public void close() {
    terminal.clearBar();
  }
}
