package io.ictus.cli.ingest;

import io.ictus.cli.options.InputOptions;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description = "Stream recordings through Kafka, one after another, and print their alerts.")
final class ReplayCommand implements Callable<Integer> {

  private final Terminal terminal;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Recordings: " + InputOptions.FORMATS + ".")
  private List<Path> files = new ArrayList<>();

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
    for (Path file : files) {
      try (ReaderSource source = Recordings.open(file, options)) {
        formats.put(file, source.format());
      }
    }
    playback.play(
        terminal,
        bed,
        ward ->
            formats.forEach(
                (file, format) -> InvalidInputException.check(file, () -> ward.check(bed, format))),
        player -> {
          for (Path file : files) {
            try (ReaderSource source = Recordings.open(file, options)) {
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
