package io.ictus.cli.ingest;

import io.ictus.cli.options.InputOptions;
import io.ictus.cli.options.RecordingArguments;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.RecordingSeries;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "replay",
    description = "Stream recordings through Kafka, one after another, and print their alerts.")
final class ReplayCommand implements Callable<Integer> {

  private final Terminal terminal;

  @Mixin private final RecordingArguments recordings = new RecordingArguments();

  @Option(
      names = "--bed",
      paramLabel = "BED",
      description = "The bed to play them on. Default: ${DEFAULT-VALUE}.")
  private String bed = InputOptions.OfFiles.DEFAULT_BED;

  @Mixin private final InputOptions.OfFiles input = new InputOptions.OfFiles();
  @Mixin private final PlaybackOptions playback = new PlaybackOptions();

  ReplayCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Acquisition.checkBed(bed);
    ReadOptions options = input.get();
    Map<Path, SignalFormat> formats = new LinkedHashMap<>();
    List<RecordingSeries> sessions =
        recordings.sessionsOf(recordings.list(terminal), options, terminal);
    for (RecordingSeries series : sessions) {
      try (ReaderSource source = series.open(options)) {
        formats.put(series.first(), source.format());
      }
    }
    playback.play(
        terminal,
        bed,
        ward ->
            formats.forEach(
                (file, format) -> InvalidInputException.check(file, () -> ward.check(bed, format))),
        player -> {
          for (RecordingSeries series : sessions) {
            Path file = series.first();
            try (ReaderSource source = series.open(options)) {
              source.warnings().reportTo(warning -> terminal.note(file + ": warning: " + warning));
              playback.coverage(source.format()).warning().ifPresent(source.warnings()::add);
              player.play(
                  Acquisition.newSession(bed, source.origin(), file),
                  source,
                  source.durationSeconds());
            }
          }
        });
    return ExitStatus.DONE;
  }
}
