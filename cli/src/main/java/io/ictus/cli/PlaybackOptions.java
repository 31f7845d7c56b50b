package io.ictus.cli;

import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Playback;
import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.EegSource;
import io.ictus.model.Ward;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code replay} and {@code ingest} share: playing sources through Kafka. */
final class PlaybackOptions {
  /** Plays one source and prints its alerts. */
  interface Player {
    void play(SessionRef session, EegSource source, double seconds) throws IOException;
  }

  /** Opens sources and gives them to the player, one after another. */
  interface Playlist {
    void playOn(Player player) throws IOException;
  }

  @Option(
      names = "--speed",
      paramLabel = "N|max",
      converter = Converters.Speed.class,
      description = "A multiple of real time, or max. Default: 1.")
  private double speed = 1;

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      converter = Converters.Bootstrap.class,
      description =
          "Publish to the Kafka cluster of a running `ictus serve`. Default: run a broker and every stage in this process.")
  private @Nullable Cluster cluster;

  @Option(names = "--json", description = "Print each alert as a line of JSON.")
  private boolean json;

  @Mixin private final ModelOptions model = new ModelOptions();

  /** Whether the speed brings at least a window a second, steadily. */
  boolean keepsUpWithTheClock() {
    return speed >= 1 && Double.isFinite(speed);
  }

  /** {@code check} is shown the model's frames, where they are known, before any broker starts. */
  void play(Terminal terminal, String bed, Consumer<List<FrameSpec>> check, Playlist playlist)
      throws IOException, InterruptedException {
    if (cluster != null) {
      if (!model.isDefault()) {
        throw new InvalidInputException(
            "with --bootstrap the service does the scoring; give the model's options to `ictus serve`");
      }
      check.accept(List.of());
      try (Pipeline pipeline = Pipeline.connect(cluster)) {
        playlist.playOn(player(pipeline, terminal));
      }
      return;
    }
    try (Ward ward = model.load(terminal, bed)) {
      check.accept(ward.frames());
      try (DataFolder folder = DataFolder.temporary();
          Pipeline pipeline = Pipeline.embed(folder, 0)) {
        pipeline.run(ward, folder, terminal::stopRequested);
        playlist.playOn(player(pipeline, terminal));
      }
    }
  }

  private Player player(Pipeline pipeline, Terminal terminal) {
    AlertPrinter printer = new AlertPrinter(terminal, json);
    return (session, source, seconds) -> {
      Playback playback = new Playback(new Acquisition(session, source));
      try (Progress progress = terminal.progress(session.getRecording().orElse(session.getBed()))) {
        Session scored =
            playback.run(pipeline, speed, printer::print, done -> progress.accept(done / seconds));
        printer.summarise(session, scored.getWindows(), playback.alerts());
      }
    };
  }
}
