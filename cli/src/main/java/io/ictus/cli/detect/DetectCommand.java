package io.ictus.cli.detect;

import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Origin;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "detect",
    description =
        "Print the alerts that replay would, without a broker. An unreadable file is reported, and the others go on.")
final class DetectCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private final FileDetection detection;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write SzCORE *_events.tsv files, in a tree like the input's.")
  private @Nullable Path out;

  @Option(
      names = "--annotations",
      paramLabel = "DIR",
      description =
          "Also write the alerts as EDF+ annotations for other viewers, in *_ictus.edf files in a tree like the input's.")
  private @Nullable Path annotationFolder;

  @Option(names = "--json", description = "Print each alert as a line of JSON.")
  private boolean json;

  DetectCommand(Terminal terminal) {
    this.terminal = terminal;
    detection = new FileDetection(terminal);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Map<Path, Path> found = detection.find();
    EventFiles events = out == null ? null : new EventFiles(found, out);
    AlertAnnotations annotations =
        annotationFolder == null ? null : new AlertAnnotations(found, annotationFolder);
    ReadOptions options = detection.options();
    AlertPrinter printer = new AlertPrinter(terminal, json);
    return detection.run(
        detection.sessionsOf(found.keySet(), options),
        options,
        new FileDetection.Listener() {
          @Override
          public void alerted(Alert alert) {
            printer.print(alert);
          }

          @Override
          public void finished(FileDetection.Result result) throws IOException {
            if (result.failure() == null) {
              printer.summarise(result.session(), result.windows(), result.alerts());
              if (events != null) {
                events.write(result.parts(), result.alerts());
              }
              if (annotations != null) {
                annotations.write(
                    result.parts(),
                    result.alerts(),
                    result.model().name(),
                    result.session().getOrigin() == Origin.SIMULATED);
              }
            }
          }
        });
  }
}
