package io.ictus.cli.detect;

import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.RecordingSeries;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.report.ReportPage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "report",
    description =
        "Write one self-contained HTML page on what detect finds: trends, seizures with their EEG, burden by hour and time without signal.")
final class ReportCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private final FileDetection detection;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "PAGE.html",
      description = "Where to write. Several sessions give one page, with a report on each.")
  private Path out = Path.of("");

  ReportCommand(Terminal terminal) {
    this.terminal = terminal;
    detection = new FileDetection(terminal);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Map<Path, Path> found = detection.find();
    ReadOptions options = detection.options();
    PageFile file = new PageFile(out, found.keySet());
    List<RecordingSeries> sessions = detection.sessionsOf(found.keySet(), options);
    file.prepare();
    if (sessions.size() > 1 && !detection.joins()) {
      terminal.note(
          "Each of the %s recordings gets a report of its own. With --join, files that continue each other share one."
              .formatted(sessions.size()));
    }
    ReportPage page = new ReportPage(sessions.size());
    int status;
    try (TrendSpool trends = new TrendSpool()) {
      status =
          detection.run(sessions, options, new FileReports(page, found, options, trends, terminal));
    }
    if (!page.isEmpty()) {
      file.write(page.toBytes(ZonedDateTime.now(ZoneId.systemDefault())));
      terminal.print("Wrote " + out);
    }
    return status;
  }
}
