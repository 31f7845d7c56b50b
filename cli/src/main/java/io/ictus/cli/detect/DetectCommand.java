package io.ictus.cli.detect;

import io.ictus.cli.options.Coverage;
import io.ictus.cli.options.InputOptions;
import io.ictus.cli.options.ModelOptions;
import io.ictus.cli.options.RecordingArguments;
import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.RecordingSeries;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.model.Detector;
import io.ictus.model.Ward;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleConsumer;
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

  /** The pool needs no shutdown, since its threads are daemons that end when idle. */
  private final Executor workers = new ForkJoinPool(Runtime.getRuntime().availableProcessors());

  @Mixin private final RecordingArguments recordings = new RecordingArguments();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write SzCORE *_events.tsv files, in a tree like the input's.")
  private @Nullable Path out;

  @Option(names = "--json", description = "Print each alert as a line of JSON.")
  private boolean json;

  @Mixin private final InputOptions.OfFiles input = new InputOptions.OfFiles();
  @Mixin private final ModelOptions model = new ModelOptions();

  DetectCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Map<Path, Path> found = recordings.find(terminal);
    EventFiles events = out == null ? null : new EventFiles(found, out);
    ReadOptions options = input.get();
    List<RecordingSeries> sessions =
        recordings.sessionsOf(List.copyOf(found.keySet()), options, terminal);
    // A single bad file is reported before the model loads, so that its error is the only line.
    if (found.size() == 1) {
      sessions.get(0).open(options).close();
    }
    boolean allRead = true;
    try (Ward ward = model.load(terminal, InputOptions.OfFiles.DEFAULT_BED);
        Progress progress = terminal.progress(Formats.count(found.size(), "recording"))) {
      for (int i = 0; i < sessions.size(); i++) {
        int before = i;
        Result result;
        try {
          result =
              detect(
                  sessions.get(i),
                  options,
                  ward,
                  share -> progress.accept((before + share) / sessions.size()));
        } catch (InvalidInputException | IOException e) {
          ExitStatus.report(e, terminal);
          allRead = false;
          continue;
        }
        if (events != null) {
          events.write(result.parts(), result.alerts());
        }
      }
    }
    return allRead ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
  }

  /** A scored session's alerts, and its files with their lengths and start times. */
  private record Result(List<RecordingSeries.Part> parts, List<Alert> alerts) {}

  private Result detect(
      RecordingSeries series, ReadOptions options, Ward ward, DoubleConsumer progress)
      throws IOException {
    AlertPrinter printer = new AlertPrinter(terminal, json);
    Path file = series.first();
    try (ReaderSource source = series.open(options)) {
      source.warnings().reportTo(warning -> terminal.note(file + ": warning: " + warning));
      SessionRef session =
          Acquisition.newSession(InputOptions.OfFiles.DEFAULT_BED, source.origin(), file);
      List<Alert> alerts = new ArrayList<>();
      Detector detector =
          InvalidInputException.about(
              file,
              () ->
                  new Detector(
                      session,
                      source.format(),
                      ward,
                      score -> {},
                      alert -> {
                        alerts.add(alert);
                        printer.print(alert);
                      },
                      workers));
      List<FrameSpec> frames = ward.configuredFor(session.getBed()).manifest().frames();
      terminal.note(file + ": " + Coverage.of(source.format().channels(), frames).describe());
      long end = 0;
      try {
        for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
          detector.accept(block.get());
          end = block.get().end();
          progress.accept(detector.windows() / source.durationSeconds());
        }
      } finally {
        // If reading fails late in a file, the alerts up to that point must still be printed.
        detector.flush();
      }
      detector.finish();
      printer.summarise(session, detector.windows(), alerts);

      return new Result(
          series.parts().size() > 1
              ? series.parts()
              : List.of(
                  new RecordingSeries.Part(
                      file, 0, end / source.format().rateHz(), source.start().orElse(null))),
          alerts);
    }
  }
}
