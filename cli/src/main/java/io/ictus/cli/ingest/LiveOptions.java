package io.ictus.cli.ingest;

import static java.util.Objects.requireNonNullElse;

import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.options.InputOptions;
import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.Outbox;
import io.ictus.ingest.Pace;
import io.ictus.ingest.SourceThread;
import io.ictus.ingest.edf.GrowingEdf;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.live.Bookmark;
import io.ictus.ingest.live.Spool;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the live sources share: a claimed bed, a spool, and alerts printed until Ctrl-C. */
final class LiveOptions {
  @Option(names = "--bed", paramLabel = "BED", description = "The bed that the patient is in.")
  private @Nullable String bed;

  @Option(
      names = "--burst-seconds",
      paramLabel = "S",
      description =
          "How much signal the source sends at a time, so that its pauses raise no alert. Default: 1, or an EDF's record.")
  private @Nullable Double burstSeconds;

  @Option(
      names = "--spool-dir",
      paramLabel = "DIR",
      description = "Where samples wait for the broker of --bootstrap. Default: ${DEFAULT-VALUE}.")
  private Path spoolFolder = Path.of("ictus-spool");

  @Option(
      names = "--spool-minutes",
      paramLabel = "M",
      description = "How much may wait before the oldest is dropped. Default: 60.")
  private double spoolMinutes = 60;

  @Mixin private final InputOptions input = new InputOptions();
  @Mixin private final PipelineOptions target = new PipelineOptions();

  static BedClaim claim(Cluster cluster, String bed) throws IOException, InterruptedException {
    return BedClaim.take(cluster, bed).orElseThrow(() -> new IOException(BedClaim.occupied(bed)));
  }

  boolean json() {
    return target.json();
  }

  /** Throws unless there is a good one. */
  String bed() {
    if (bed == null) {
      throw new InvalidInputException("say which bed this is with --bed");
    }
    Acquisition.checkBed(bed);
    return bed;
  }

  /** Takes over the reader. */
  void publish(
      Terminal terminal,
      String name,
      SignalReader reader,
      Warnings warnings,
      double usualBurstSeconds)
      throws IOException, InterruptedException {
    try (reader) {
      ReaderSource source = new ReaderSource(name, reader, input.get(), warnings);
      Spool.Settings spool = new Spool.Settings(spoolFolder, spoolMinutes);
      SessionRef session =
          Acquisition.newRealTimeSession(
              bed(), source.origin(), requireNonNullElse(burstSeconds, usualBurstSeconds));
      warnings.reportTo(warning -> terminal.note(name + ": warning: " + warning));
      target.run(
          terminal,
          bed(),
          ward -> InvalidInputException.check(name, () -> ward.check(bed(), source.format())),
          pipeline -> {
            target.coverage(source.format()).warning().ifPresent(warnings::add);
            try (BedClaim claim = claim(pipeline.cluster(), bed());
                Producer<String, byte[]> producer = pipeline.cluster().promptProducer()) {
              if (!target.joinsAService()) {
                watch(
                    terminal,
                    pipeline,
                    new Acquisition(session, source),
                    Outbox.direct(pipeline.cluster().producer()));
                return;
              }
              Bookmark mark = begin(pipeline.cluster(), spool, reader, source.format(), session);
              if (mark.nextSample() > 0) {
                terminal.note("Continuing the interrupted session of " + bed() + ".");
              }
              watch(
                  terminal,
                  pipeline,
                  new Acquisition(mark.session(), mark.restOf(source)),
                  mark.open(spool, source.format(), producer));
            }
          });
    }
  }

  /** A file still holds what was recorded after a crash, so its session can go on. */
  private Bookmark begin(
      Cluster cluster,
      Spool.Settings spool,
      SignalReader reader,
      SignalFormat format,
      SessionRef session)
      throws IOException {
    if (!(reader instanceof GrowingEdf file)) {
      return new Bookmark(session, List.of(), 0);
    }
    String signal = format.rateHz() + " Hz: " + String.join(", ", format.channels());
    Optional<Bookmark> left = Bookmark.leftOn(bed(), spool);
    if (left.isPresent()) {
      List<String> source = left.get().source();
      if (source.size() == 2
          && source.get(0).equals(signal)
          && left.get().isOpen(cluster)
          && file.returnTo(source.get(1))) {
        return left.get();
      }
    }
    return new Bookmark(session, List.of(signal, file.place()), 0);
  }

  private void watch(Terminal terminal, Pipeline pipeline, Acquisition acquisition, Outbox outbox) {
    AlertPrinter printer = new AlertPrinter(terminal, json());
    try (ChunkPublisher publisher = new ChunkPublisher(outbox);
        TopicReader alerts = new TopicReader(pipeline.cluster(), TopicReader.From.NOW)) {
      alerts.on(
          Topic.ALERTS,
          alert ->
              Optional.of(alert)
                  .filter(one -> one.getSession().getId().equals(acquisition.session().getId()))
                  .ifPresent(printer::print));
      try (SourceThread thread = new SourceThread(acquisition, publisher, Pace.UNLIMITED)) {
        SignalFormat format = acquisition.source().format();
        terminal.note(
            "Publishing %s at %s Hz to %s. Ctrl-C ends the session."
                .formatted(
                    Formats.count(format.channels().size(), "channel"),
                    Formats.number(format.rateHz()),
                    bed()));
        while (!terminal.stopRequested() && !thread.hasEnded()) {
          alerts.poll();
          pipeline.throwIfFailed();
        }
      }
    }
  }
}
