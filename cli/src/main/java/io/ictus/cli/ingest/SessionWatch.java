package io.ictus.cli.ingest;

import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.Outbox;
import io.ictus.ingest.Pace;
import io.ictus.ingest.SourceThread;
import io.ictus.ingest.Supplements;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.live.Bookmark;
import io.ictus.ingest.live.Leftovers;
import io.ictus.ingest.live.RenewingReader;
import io.ictus.ingest.live.Spool;
import io.ictus.ingest.live.SpoolSender;
import io.ictus.ingest.live.Throttle;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Alert;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Claims a live source's bed, publishes its sessions and prints their alerts. It needs no broker to
 * start. A session's last alerts may come after the next session has begun, and are still printed.
 */
final class SessionWatch implements AutoCloseable {
  private static final long IDLE_MILLIS = 100;

  private final Terminal terminal;
  private final Cluster cluster;
  private final @Nullable Pipeline embedded;
  private final String bed;
  private final Spool.Settings spools;
  private final AlertPrinter printer;
  private final SpoolSender sender;
  private final Supplements supplements;
  private final BedClaim claim;
  private final Set<String> sessionIds = new HashSet<>();
  private final Throttle reminders = new Throttle(Duration.ofSeconds(15));
  private volatile @Nullable RenewingReader<Alert> alerts;
  private boolean spooled;
  private long printed;

  /**
   * @param embedded the pipeline in this process, or null if a service does the scoring
   * @throws IOException if another source holds the bed
   */
  SessionWatch(
      Terminal terminal,
      Cluster cluster,
      @Nullable Pipeline embedded,
      String bed,
      Spool.Settings spools,
      boolean json)
      throws IOException, InterruptedException {
    this.terminal = terminal;
    this.cluster = cluster;
    this.embedded = embedded;
    this.bed = bed;
    this.spools = spools;
    printer = new AlertPrinter(terminal, json);
    sender = new SpoolSender(cluster);
    supplements = new Supplements(cluster);
    claim = BedClaim.request(cluster, bed, this::connect);
    if (claim.isRefused()) {
      close();
      throw new IOException(BedClaim.occupied(bed));
    }
  }

  Cluster cluster() {
    return cluster;
  }

  /** Whether Kafka is there, and has granted the bed. */
  boolean isConnected() {
    return claim.isHeld();
  }

  /** Whether a session may be continued, which is assumed while Kafka is away. */
  boolean mayContinue(Bookmark left) {
    return !isConnected() || left.isOpen(cluster);
  }

  /** Opens the way to Kafka for a session: through the spool, unless the broker is embedded. */
  Outbox open(Bookmark start, SignalFormat format, LongFunction<List<String>> sourceAt)
      throws IOException {
    if (embedded != null) {
      return Outbox.direct(cluster.producer());
    }
    Spool spool = new Spool(spools, bed, format, sender, claim);
    spooled = true;
    return start.keepIn(spool, sourceAt);
  }

  /** Has a source's other channels, annotations and start published as it is read. */
  void supplement(Bookmark start, EegSource source) {
    supplements.follow(start.session(), source, start.nextSample());
  }

  /** Publishes a session that cannot be continued after a crash. */
  void publish(Acquisition acquisition, Pace pace) throws IOException, InterruptedException {
    Bookmark start = new Bookmark(acquisition.session(), List.of(), 0);
    supplement(start, acquisition.source());
    publish(acquisition, open(start, acquisition.source().format(), sample -> List.of()), pace);
  }

  /** Returns at the end of the source or after Ctrl-C, and closes the outbox. */
  void publish(Acquisition acquisition, Outbox outbox, Pace pace)
      throws IOException, InterruptedException {
    sessionIds.add(acquisition.session().getId());
    try (ChunkPublisher publisher = new ChunkPublisher(outbox);
        SourceThread thread = new SourceThread(acquisition, publisher, pace)) {
      SignalFormat format = acquisition.source().format();
      terminal.note(
          (isConnected() || embedded != null
                  ? "Publishing %s at %s Hz to %s. Ctrl-C ends the session."
                  : "Spooling %s at %s Hz for %s, which is NOT watched until Kafka answers. Ctrl-C ends the session.")
              .formatted(
                  Formats.count(format.channels().size(), "channel"),
                  Formats.number(format.rateHz()),
                  bed));
      while (!terminal.stopRequested() && !thread.hasEnded()) {
        poll();
      }
    }
  }

  /**
   * Waits briefly for alerts.
   *
   * @throws IOException if another source has turned out to hold the bed
   */
  void poll() throws IOException, InterruptedException {
    if (isRefused()) {
      throw new IOException(BedClaim.occupied(bed));
    }
    RenewingReader<Alert> reader = alerts;
    if (reader == null || !tryPoll(reader)) {
      Thread.sleep(IDLE_MILLIS);
    }
    if (embedded != null) {
      embedded.throwIfFailed();
    }
  }

  /** Sends what ended sessions left in the spool. Returns false if that must wait. */
  boolean sendLeftovers() throws IOException {
    return isConnected() && new Leftovers(spools, sender).send(bed);
  }

  long alertsPrinted() {
    return printed;
  }

  /** Whether another source has turned out to hold the bed. */
  boolean isRefused() {
    return claim.isRefused();
  }

  @Override
  public void close() throws IOException {
    try (supplements;
        sender;
        claim) {
      if (spooled) {
        new Leftovers(spools, sender).tidy(bed);
      }
    } finally {
      if (alerts != null) {
        alerts.close();
      }
    }
  }

  /** Runs before the bed is claimed, so that no alert comes before its reader. */
  private void connect() throws InterruptedException {
    if (embedded == null) {
      Pipeline.connect(cluster).close();
    }
    alerts = new RenewingReader<>(cluster, Topic.ALERTS, TopicReader.From.NOW, this::print);
  }

  private void print(Alert alert) {
    if (sessionIds.contains(alert.getSession().getId())) {
      printer.print(alert);
      printed++;
    }
  }

  /** The EEG must keep flowing even if this process may no longer read its alerts. */
  private boolean tryPoll(RenewingReader<Alert> reader) {
    try {
      reader.poll();
      return true;
    } catch (KafkaException e) {
      if (reminders.isDue()) {
        terminal.note("Alerts are NOT shown here: " + Pipeline.unusable(cluster, e).getMessage());
      }
      return false;
    }
  }
}
