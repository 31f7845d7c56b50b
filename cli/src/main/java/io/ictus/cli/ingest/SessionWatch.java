package io.ictus.cli.ingest;

import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.Outbox;
import io.ictus.ingest.Pace;
import io.ictus.ingest.SourceThread;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.signal.SignalFormat;
import java.util.HashSet;
import java.util.Set;

/**
 * Publishes a live source's sessions and prints their alerts. A session's last alerts may come
 * after the next session has begun, and are still printed.
 */
final class SessionWatch implements AutoCloseable {
  private final Terminal terminal;
  private final Pipeline pipeline;
  private final TopicReader alerts;
  private final Set<String> sessionIds = new HashSet<>();

  SessionWatch(Terminal terminal, Pipeline pipeline, boolean json) {
    this.terminal = terminal;
    this.pipeline = pipeline;
    AlertPrinter printer = new AlertPrinter(terminal, json);
    alerts = new TopicReader(pipeline.cluster(), TopicReader.From.NOW);
    alerts.on(
        Topic.ALERTS,
        alert -> {
          if (sessionIds.contains(alert.getSession().getId())) {
            printer.print(alert);
          }
        });
  }

  /** Returns at the end of the source or after Ctrl-C, and closes the outbox. */
  void publish(Acquisition acquisition, Outbox outbox) {
    sessionIds.add(acquisition.session().getId());
    try (ChunkPublisher publisher = new ChunkPublisher(outbox);
        SourceThread thread = new SourceThread(acquisition, publisher, Pace.UNLIMITED)) {
      SignalFormat format = acquisition.source().format();
      terminal.note(
          "Publishing %s at %s Hz to %s. Ctrl-C ends the session."
              .formatted(
                  Formats.count(format.channels().size(), "channel"),
                  Formats.number(format.rateHz()),
                  acquisition.session().getBed()));
      while (!terminal.stopRequested() && !thread.hasEnded()) {
        poll();
      }
    }
  }

  /** Waits briefly for alerts. */
  void poll() {
    alerts.poll();
    pipeline.throwIfFailed();
  }

  @Override
  public void close() {
    alerts.close();
  }
}
