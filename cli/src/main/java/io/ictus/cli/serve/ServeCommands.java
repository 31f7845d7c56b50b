package io.ictus.cli.serve;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.terminal.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/** Creates this package's commands for {@code Main}. */
@API(status = INTERNAL)
public final class ServeCommands {
  private ServeCommands() {}

  /** Returns new picocli commands, in the order in which the help lists them. */
  public static List<Object> all(Terminal terminal) {
    return List.of(
        new DemoCommand(terminal),
        new ServeCommand(terminal),
        new AlertsCommand(terminal),
        new TokenCommand(terminal));
  }

  /** Adds the options of the environment and the configuration file to a call of {@code serve}. */
  public static String[] configure(Map<String, String> environment, String... arguments)
      throws IOException {
    return Configuration.complete(environment, arguments);
  }
}
