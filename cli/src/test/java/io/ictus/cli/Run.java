package io.ictus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.cli.terminal.Terminal;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** One command, run in this JVM. */
public record Run(int status, String out, String err) {
  public static Run ictus(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new Terminal(out, err, false),
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  public static CommandLine commandLine() {
    return Main.commandLine(new Terminal(new StringWriter(), new StringWriter(), false));
  }

  public static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The lines of a command that succeeded. */
  public List<JsonNode> json() {
    assertThat(status).as(err).isZero();
    return out.lines().map(Run::parse).toList();
  }

  /** The alerts, without what names one particular session. */
  public List<JsonNode> decisions() {
    return json().stream()
        .<JsonNode>map(alert -> ((ObjectNode) alert).without(List.of("id", "session")))
        .toList();
  }
}
