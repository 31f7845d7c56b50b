package io.ictus.cli.train;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.terminal.Terminal;
import java.util.List;
import org.apiguardian.api.API;

/** Creates this package's commands for {@code Main}, so that their classes need not be public. */
@API(status = INTERNAL)
public final class TrainCommands {
  private TrainCommands() {}

  /** Returns new picocli commands, in the order in which the help lists them. */
  public static List<Object> all(Terminal terminal) {
    return List.of(
        new TrainCommand(terminal),
        new EvaluateCommand(terminal),
        new ModelsCommand(terminal),
        new ReproduceCommand(terminal));
  }
}
