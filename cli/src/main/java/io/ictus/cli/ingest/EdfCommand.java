package io.ictus.cli.ingest;

import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.edf.GrowingEdf;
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
    description = "Publish an EDF or BDF file as a recorder writes it, and print the alerts.")
final class EdfCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "FILE", description = "The file. Its header must have been written.")
  private Path file = Path.of("");

  @Option(
      names = "--from-start",
      description = "Also publish what it holds already, as if that were happening now.")
  private boolean fromStart;

  @Mixin private final LiveOptions live = new LiveOptions();

  EdfCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Warnings warnings = new Warnings();
    GrowingEdf reader = new GrowingEdf(file, fromStart, warnings);
    live.publish(terminal, file.toString(), reader, warnings, Math.max(1, reader.recordSeconds()));
    return ExitStatus.DONE;
  }
}
