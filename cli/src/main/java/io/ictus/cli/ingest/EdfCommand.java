package io.ictus.cli.ingest;

import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.edf.EdfFollower;
import io.ictus.ingest.read.Warnings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "edf",
    description = "Publish EDF or BDF files as a recorder writes them, and print the alerts.")
final class EdfCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "FILE",
      description =
          "A file whose header has been written, or the folder of a recorder that moves on to new files.")
  private Path file = Path.of("");

  @Option(
      names = "--from-start",
      description =
          "Also publish what the first file holds already, as if that were happening now.")
  private boolean fromStart;

  @Mixin private final LiveOptions live = new LiveOptions();

  EdfCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    var unused = live.bed();
    Warnings warnings = new Warnings();
    warnings.reportTo(warning -> terminal.note(file + ": warning: " + warning));
    try (EdfFollower recorder = new EdfFollower(file, fromStart, warnings, terminal::note)) {
      live.follow(terminal, recorder);
    }
    return ExitStatus.DONE;
  }
}
