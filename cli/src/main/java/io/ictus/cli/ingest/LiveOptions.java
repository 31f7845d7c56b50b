package io.ictus.cli.ingest;

import static java.util.Objects.requireNonNullElse;

import io.ictus.cli.options.InputOptions;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.Pace;
import io.ictus.ingest.edf.EdfFollower;
import io.ictus.ingest.live.Spool;
import io.ictus.ingest.lsl.LslReader;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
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

  boolean json() {
    return target.json();
  }

  /** Returns the bed's name. Throws if --bed is missing or invalid. */
  String bed() {
    if (bed == null) {
      throw new InvalidInputException("say which bed this is with --bed");
    }
    Acquisition.checkBed(bed);
    return bed;
  }

  /**
   * Publishes a stream and prints alerts until Ctrl-C, and then closes the reader. Each outlet of a
   * stream without a source id gets a session of its own.
   */
  void publish(Terminal terminal, LslReader reader, Warnings warnings)
      throws IOException, InterruptedException {
    try (reader) {
      String name = reader.info().name();
      ReadOptions options = input.get();
      ReaderSource first = new ReaderSource(name, reader, options, warnings);
      Spool.Settings spool = new Spool.Settings(spoolFolder, spoolMinutes);
      // A bad burst length is refused before a broker is started.
      var unused = newSession(Origin.LIVE, 1);
      warnings.reportTo(warning -> terminal.note(name + ": warning: " + warning));
      target.runLive(
          terminal,
          bed(),
          spool,
          ward -> InvalidInputException.check(name, () -> ward.check(bed(), first.format())),
          watch -> {
            target.coverage(first.format()).warning().ifPresent(warnings::add);
            watch.publish(new Acquisition(newSession(Origin.LIVE, 1), first), Pace.UNLIMITED);
            while (!terminal.stopRequested() && reader.startNextSession()) {
              terminal.note(
                  name
                      + " has a new outlet and no source id. It may be another patient, so a new session starts.");
              ReaderSource next = new ReaderSource(name, reader, options, warnings);
              watch.publish(new Acquisition(newSession(Origin.LIVE, 1), next), Pace.UNLIMITED);
            }
          });
    }
  }

  /** Publishes one session after another, and holds the bed's claim throughout. */
  void follow(Terminal terminal, EdfFollower recorder) throws IOException, InterruptedException {
    Spool.Settings spool = new Spool.Settings(spoolFolder, spoolMinutes);
    if (burstSeconds != null) {
      // A bad length is refused now, and not when a first file has come.
      var unused = newSession(Origin.LIVE, burstSeconds);
      recorder.expectBursts(burstSeconds);
    }
    ReadOptions options = input.get();
    FileCheck check = new FileCheck(bed(), options);
    EdfSessions sessions =
        new EdfSessions(terminal, recorder, options, spool, target, this::newSession);
    recorder.checkFilesWith(check::checkLater);
    target.runLive(
        terminal,
        bed(),
        spool,
        ward -> check.use(ward, recorder),
        watch -> {
          if (target.joinsAService()) {
            sessions.resume(bed(), watch, check);
          }
          while (!terminal.stopRequested()) {
            if (recorder.hasFile()) {
              check.checkFirst(recorder);
              sessions.publishNext(watch);
            } else {
              watch.poll();
            }
          }
        });
  }

  private SessionRef newSession(Origin origin, double usualBurstSeconds) {
    return Acquisition.newRealTimeSession(
        bed(), origin, requireNonNullElse(burstSeconds, usualBurstSeconds));
  }
}
