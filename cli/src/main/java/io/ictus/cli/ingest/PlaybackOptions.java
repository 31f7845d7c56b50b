package io.ictus.cli.ingest;

import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Playback;
import io.ictus.cli.options.Coverage;
import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.Pace;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.live.Spool;
import io.ictus.model.Ward;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What {@code replay} and {@code ingest simulator} share: playing sources through Kafka. */
final class PlaybackOptions {
  private static final int SPOOL_MINUTES = 60;

  /** Plays one source and prints its alerts. */
  interface Player {
    void play(SessionRef session, EegSource source, double seconds)
        throws IOException, InterruptedException;
  }

  /** Opens sources and gives them to the player, one after another. */
  interface Playlist {
    void playOn(Player player) throws IOException, InterruptedException;
  }

  private static final class Speed implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (text.equals("max")) {
        return Double.POSITIVE_INFINITY;
      }
      if (!text.matches("\\d+\\.?\\d*|\\.\\d+") || Double.parseDouble(text) == 0) {
        throw new TypeConversionException("'" + text + "' is neither a positive number nor max");
      }
      return Double.valueOf(text);
    }
  }

  @Option(
      names = "--speed",
      paramLabel = "N|max",
      converter = Speed.class,
      description = "A multiple of real time, or max. Default: 1.")
  private double speed = 1;

  @Mixin private final PipelineOptions target = new PipelineOptions();

  /** Whether the speed is finite and at least real time, so that silence counts as a fault. */
  boolean keepsUpWithTheClock() {
    return speed >= 1 && Double.isFinite(speed);
  }

  Coverage coverage(SignalFormat format) {
    return target.coverage(format);
  }

  void play(Terminal terminal, String bed, Consumer<Ward> check, Playlist playlist)
      throws IOException, InterruptedException {
    target.run(
        terminal,
        bed,
        check,
        pipeline ->
            playlist.playOn(
                (session, source, seconds) -> {
                  try (BedClaim claim =
                      Sessions.isRealTime(session) ? claim(pipeline.cluster(), bed) : null) {
                    play(
                        pipeline,
                        terminal,
                        new Acquisition(session, source),
                        seconds,
                        () -> claim != null && claim.isRefused());
                  }
                }));
  }

  /**
   * Plays a real-time source. If the service's broker is away at the start, the samples wait for it
   * in a temporary spool.
   */
  void playLive(Terminal terminal, Acquisition acquisition, double seconds)
      throws IOException, InterruptedException {
    String bed = acquisition.session().getBed();
    try (DataFolder folder = DataFolder.temporary()) {
      target.runLive(
          terminal,
          bed,
          new Spool.Settings(folder.spools(), SPOOL_MINUTES),
          ward -> {},
          watch -> {
            if (watch.isConnected()) {
              try (Pipeline pipeline = Pipeline.connect(watch.cluster())) {
                play(pipeline, terminal, acquisition, seconds, watch::isRefused);
              }
            } else {
              watch.publish(acquisition, Pace.atSpeed(speed));
              new SessionEnd(terminal, watch, acquisition.session()).await();
            }
          });
    }
  }

  boolean joinsAService() {
    return target.joinsAService();
  }

  private static BedClaim claim(Cluster cluster, String bed)
      throws IOException, InterruptedException {
    return BedClaim.take(cluster, bed).orElseThrow(() -> new IOException(BedClaim.occupied(bed)));
  }

  private void play(
      Pipeline pipeline,
      Terminal terminal,
      Acquisition acquisition,
      double seconds,
      BooleanSupplier bedLost) {
    AlertPrinter printer = new AlertPrinter(terminal, target.json());
    SessionRef session = acquisition.session();
    Playback playback = new Playback(acquisition);
    try (Progress progress = terminal.progress(session.getRecording().orElse(session.getBed()))) {
      Session scored =
          playback.run(
              pipeline,
              speed,
              printer::print,
              done -> {
                if (bedLost.getAsBoolean()) {
                  throw new IllegalStateException(BedClaim.occupied(session.getBed()));
                }
                progress.accept(Double.isFinite(seconds) ? done / seconds : Double.NaN);
              });
      printer.summarise(session, scored.getWindows(), playback.alerts());
    }
  }
}
