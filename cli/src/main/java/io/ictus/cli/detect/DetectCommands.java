package io.ictus.cli.detect;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.terminal.Terminal;
import java.util.List;
import org.apiguardian.api.API;

/** Creates this package's commands for {@code Main}, so that their classes need not be public. */
@API(status = INTERNAL)
public final class DetectCommands {
  private DetectCommands() {}

  /** Returns new picocli commands, in the order in which the help lists them. */
  public static List<Object> all(Terminal terminal) {
    return List.of(
        new DetectCommand(terminal), new ReportCommand(terminal), new InspectCommand(terminal));
  }
}
