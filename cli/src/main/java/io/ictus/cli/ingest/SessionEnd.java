package io.ictus.cli.ingest;

import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.live.SessionStatus;
import io.ictus.schemas.event.SessionRef;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CancellationException;

/** Follows a spooled session whose source has ended, until its last alert is printed. */
final class SessionEnd {
  private static final Duration TIMEOUT = Duration.ofMinutes(5);

  private final Terminal terminal;
  private final SessionWatch watch;
  private final SessionRef session;

  SessionEnd(Terminal terminal, SessionWatch watch, SessionRef session) {
    this.terminal = terminal;
    this.watch = watch;
    this.session = session;
  }

  /** Throws {@link CancellationException} after Ctrl-C. */
  void await() throws IOException, InterruptedException {
    do {
      poll();
    } while (!watch.sendLeftovers());
    try (SessionStatus status = new SessionStatus(watch.cluster(), session)) {
      long start = System.nanoTime();
      while (status
          .pollScored()
          .filter(end -> watch.alertsPrinted() >= end.getAlerts())
          .isEmpty()) {
        if (System.nanoTime() - start > TIMEOUT.toNanos()) {
          throw new IOException(
              "the session was sent but not scored to its end: is `ictus serve` running against "
                  + watch.cluster().bootstrap()
                  + "?");
        }
        poll();
      }
    }
  }

  private void poll() throws IOException, InterruptedException {
    if (terminal.stopRequested()) {
      throw new CancellationException();
    }
    watch.poll();
  }
}
