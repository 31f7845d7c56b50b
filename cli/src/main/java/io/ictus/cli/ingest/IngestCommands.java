package io.ictus.cli.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.terminal.Terminal;
import java.util.List;
import org.apiguardian.api.API;
import picocli.CommandLine;

/** Creates this package's commands for {@code Main}. */
@API(status = INTERNAL)
public final class IngestCommands {
  private IngestCommands() {}

  /** Returns new picocli commands, in the order in which the help lists them. */
  public static List<Object> all(Terminal terminal) {
    return List.of(
        new ReplayCommand(terminal),
        new CommandLine(new LiveSourceGroup())
            .addSubcommand(new LslCommand(terminal))
            .addSubcommand(new EdfCommand(terminal))
            .addSubcommand(new SimulatorCommand(terminal)),
        new SimulateCommand(terminal));
  }
}
