package io.ictus.cli.ingest;

import io.ictus.cli.terminal.Terminal;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Follows a spooled session whose source has ended, until its last alert is printed. */
final class SessionEnd {
  private static final Duration TIMEOUT = Duration.ofMinutes(5);

  private final Terminal terminal;
  private final SessionWatch watch;
  private final SessionRef session;
  private @Nullable Session scored;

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
    try (TopicReader reader = new TopicReader(watch.cluster(), TopicReader.From.BEGINNING)) {
      reader.on(
          Topic.SESSIONS,
          one -> {
            if (one.getRef().getId().equals(session.getId())) {
              scored = one.getState() == SessionState.SCORED ? one : null;
            }
          });
      long start = System.nanoTime();
      while (scored == null || watch.alertsPrinted() < scored.getAlerts()) {
        if (System.nanoTime() - start > TIMEOUT.toNanos()) {
          throw new IOException(
              "the session was sent but not scored to its end: is `ictus serve` running against "
                  + watch.cluster().bootstrap()
                  + "?");
        }
        reader.poll();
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
