package io.ictus.cli.serve;

import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.gateway.http.AccessRole;
import io.ictus.gateway.http.Tokens;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "token",
    description = "Make an access token and print it. Only its hash is stored.")
final class TokenCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "NAME",
      description = "Its holder, as acknowledgements and reviews will name them.")
  private String name = "";

  @Option(
      names = "--role",
      paramLabel = "ROLE",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  private AccessRole role = AccessRole.VIEWER;

  @Option(
      names = "--tokens",
      paramLabel = "FILE",
      required = true,
      description = "The file to add it to. A running service sees it at once.")
  private Path file = Path.of("");

  TokenCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    terminal.print(Tokens.issue(file, name, role));
    return ExitStatus.DONE;
  }
}
