package io.ictus.cli.detect;

import static java.util.Objects.requireNonNull;

import io.ictus.cli.options.Coverage;
import io.ictus.cli.options.InputOptions;
import io.ictus.cli.options.ModelOptions;
import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.SzcoreEvents;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.model.Detector;
import io.ictus.model.Ward;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.training.data.EventsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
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
import picocli.CommandLine.Parameters;

@Command(
    name = "detect",
    description =
        "Print the alerts that replay would, without a broker. An unreadable file is reported, and the others go on.")
final class DetectCommand implements Callable<Integer> {
  private final Terminal terminal;

  /** The pool needs no shutdown, since its threads are daemons that end when idle. */
  private final Executor workers = new ForkJoinPool(Runtime.getRuntime().availableProcessors());

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE|DIR",
      description = "Recordings (" + InputOptions.FORMATS + "), or folders to search for them.")
  private List<Path> inputs = new ArrayList<>();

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
    Map<Path, Path> relativePaths = findRecordings();
    Map<Path, Path> targets = out == null ? Map.of() : planOutput(relativePaths, out);
    ReadOptions options = input.get();
    List<Path> files = List.copyOf(relativePaths.keySet());
    // A single file is checked before the model loads, so that a bad one prints only its error.
    if (files.size() == 1 && !attempt(() -> Recordings.open(files.get(0), options).close())) {
      return ExitStatus.BAD_INPUT;
    }
    boolean allRead = true;
    try (Ward ward = model.load(terminal, InputOptions.OfFiles.DEFAULT_BED);
        Progress progress = terminal.progress(Formats.count(files.size(), "recording"))) {
      for (int i = 0; i < files.size(); i++) {
        int before = i;
        Path file = files.get(i);
        allRead &=
            attempt(
                () ->
                    detect(
                        file,
                        options,
                        ward,
                        targets.get(file),
                        share -> progress.accept((before + share) / files.size())));
      }
    }
    return allRead ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
  }

  private interface Work {
    void run() throws IOException;
  }

  private boolean attempt(Work work) {
    try {
      work.run();
      return true;
    } catch (InvalidInputException | IOException e) {
      ExitStatus.report(e, terminal);
      return false;
    }
  }

  private void detect(
      Path file, ReadOptions options, Ward ward, @Nullable Path target, DoubleConsumer progress)
      throws IOException {
    AlertPrinter printer = new AlertPrinter(terminal, json);
    try (ReaderSource source = Recordings.open(file, options)) {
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
      if (target != null) {
        SzcoreEvents.write(
            target,
            alerts.stream().flatMap(alert -> SzcoreEvents.Event.of(alert).stream()).toList(),
            source.start(),
            end / source.format().rateHz());
      }
    }
  }

  /** Maps each recording to its path relative to the input in which it was found. */
  private Map<Path, Path> findRecordings() throws IOException {
    Map<Path, Path> found = new LinkedHashMap<>();
    for (Path given : inputs) {
      if (Files.isDirectory(given)) {
        Recordings.find(given).forEach(file -> found.put(file, given.relativize(file)));
      } else {
        found.put(given, requireNonNull(given.getFileName()));
      }
    }
    return found;
  }

  private static Map<Path, Path> planOutput(Map<Path, Path> relativePaths, Path out)
      throws IOException {
    Map<Path, Path> targets = new HashMap<>();
    Map<Path, Path> sources = new HashMap<>();
    for (Map.Entry<Path, Path> entry : relativePaths.entrySet()) {
      Path file = entry.getKey();
      Path target = EventsFile.beside(out.resolve(entry.getValue()));
      Path labels = EventsFile.beside(file);
      if (Files.exists(target) && Files.exists(labels) && Files.isSameFile(target, labels)) {
        throw new InvalidInputException(
            "--out would overwrite the labels in " + labels + "; choose another folder");
      }
      Path rival = sources.put(target, file);
      if (rival != null) {
        throw new InvalidInputException(
            "%s and %s would both be written to %s; give a folder above both, or run them apart"
                .formatted(rival, file, target));
      }
      targets.put(file, target);
    }
    Files.createDirectories(out);
    return targets;
  }
}
