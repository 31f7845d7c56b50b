package io.ictus.cli.ingest;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.lsl.Liblsl;
import io.ictus.ingest.lsl.LslReader;
import io.ictus.ingest.lsl.StreamInfo;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "lsl",
    description =
        "Publish a Lab Streaming Layer stream, and print the alerts. Without a name or source id, list the streams.")
final class LslCommand implements Callable<Integer> {
  private static final int MAX_WAIT_SECONDS = 30;

  private final Terminal terminal;

  @Option(names = "--name", paramLabel = "NAME", description = "The stream's name.")
  private @Nullable String name;

  @Option(names = "--source-id", paramLabel = "ID", description = "The stream's source id.")
  private @Nullable String sourceId;

  @Option(
      names = "--wait",
      paramLabel = "S",
      description = "How long streams have to answer. Default: 2.")
  private double waitSeconds = 2;

  @Option(
      names = "--liblsl",
      paramLabel = "FILE",
      defaultValue = "${env:ICTUS_LIBLSL}",
      description = "liblsl's file. Default: ICTUS_LIBLSL, or else the system's.")
  private @Nullable Path library;

  @Mixin private final LiveOptions live = new LiveOptions();

  LslCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(waitSeconds > 0 && waitSeconds <= MAX_WAIT_SECONDS)) {
      throw new InvalidInputException("--wait must be above 0 and at most " + MAX_WAIT_SECONDS);
    }
    Liblsl lsl = new Liblsl(library);
    if (name == null && sourceId == null) {
      list(lsl.search(waitSeconds));
    } else {
      var unused = live.bed();
      Warnings warnings = new Warnings();
      LslReader reader =
          new LslReader(
              lsl,
              info ->
                  (name == null || info.name().equals(name))
                      && (sourceId == null || info.sourceId().equals(sourceId)),
              waitSeconds,
              warnings);
      live.publish(terminal, reader, warnings);
    }
    return ExitStatus.DONE;
  }

  private void list(List<StreamInfo> streams) {
    for (StreamInfo stream : streams) {
      if (live.json()) {
        terminal.print(
            JsonNodeFactory.instance
                .objectNode()
                .put("name", stream.name())
                .put("type", stream.type())
                .put("sourceId", stream.sourceId())
                .put("host", stream.host())
                .put("channels", stream.signals().size())
                .put("rateHz", stream.rateHz()));
      } else {
        terminal.print(stream + " on " + stream.host());
      }
    }
    terminal.note(
        streams.isEmpty()
            ? "No stream answered. Is the outlet running, and does the firewall let it through?"
            : "Attach with --name or --source-id, and --bed.");
  }
}
