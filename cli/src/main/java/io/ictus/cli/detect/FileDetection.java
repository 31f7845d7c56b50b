package io.ictus.cli.detect;

import io.ictus.cli.options.Coverage;
import io.ictus.cli.options.InputOptions;
import io.ictus.cli.options.ModelOptions;
import io.ictus.cli.options.RecordingArguments;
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
import io.ictus.model.bundle.ModelManifest;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** The options and the work that {@code detect} and {@code report} share: scoring recordings. */
final class FileDetection {
  /** Is told of each session in turn, on the calling thread. */
  interface Listener {
    /** Is called before the first sample is read. */
    default void opened(ReaderSource source, Detector detector) throws IOException {}

    default void scored(Score score) {}

    default void alerted(Alert alert) {}

    /** Takes a session that was opened. An exception from here ends the command. */
    void finished(Result result) throws IOException, InterruptedException;

    /** Takes a session that could not be opened or scored at all. */
    default void refused(RecordingSeries series, String reason) {}
  }

  /**
   * A scored session.
   *
   * @param parts its files, with their lengths and start times
   * @param seconds where the last sample that was read ends
   * @param failure why it could not be read to its end; null if it was
   */
  record Result(
      SessionRef session,
      List<RecordingSeries.Part> parts,
      double seconds,
      long windows,
      List<Alert> alerts,
      List<String> warnings,
      ModelManifest model,
      @Nullable String failure) {}

  /** The pool needs no shutdown, since its threads are daemons that end when idle. */
  private final Executor workers = new ForkJoinPool(Runtime.getRuntime().availableProcessors());

  private final Terminal terminal;

  @Mixin private final RecordingArguments recordings = new RecordingArguments();
  @Mixin private final InputOptions.OfFiles input = new InputOptions.OfFiles();
  @Mixin private final ModelOptions model = new ModelOptions();

  FileDetection(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Returns each recording, with its path below the argument in which it was found. */
  Map<Path, Path> find() throws IOException {
    return recordings.find(terminal);
  }

  boolean joins() {
    return recordings.joins();
  }

  ReadOptions options() throws IOException {
    return input.get();
  }

  List<RecordingSeries> sessionsOf(Collection<Path> files, ReadOptions options) throws IOException {
    List<RecordingSeries> sessions = recordings.sessionsOf(List.copyOf(files), options, terminal);
    // A single bad file is reported before the model loads, so that its error is the only line.
    if (files.size() == 1) {
      sessions.get(0).open(options).close();
    }
    return sessions;
  }

  /** Scores the sessions and returns the exit status. One that is unreadable stops no other. */
  int run(List<RecordingSeries> sessions, ReadOptions options, Listener listener)
      throws IOException, InterruptedException {
    int files = sessions.stream().mapToInt(series -> series.parts().size()).sum();
    boolean allRead = true;
    try (Ward ward = model.load(terminal, InputOptions.OfFiles.DEFAULT_BED);
        Progress progress = terminal.progress(Formats.count(files, "recording"))) {
      for (int i = 0; i < sessions.size(); i++) {
        int before = i;
        Result result;
        try {
          result =
              detect(
                  sessions.get(i),
                  options,
                  ward,
                  listener,
                  share -> progress.accept((before + share) / sessions.size()));
        } catch (InvalidInputException | IOException e) {
          listener.refused(sessions.get(i), complain(e));
          allRead = false;
          continue;
        }
        allRead &= result.failure() == null;
        listener.finished(result);
      }
    }
    return allRead ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
  }

  private Result detect(
      RecordingSeries series,
      ReadOptions options,
      Ward ward,
      Listener listener,
      DoubleConsumer progress)
      throws IOException {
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
                      listener::scored,
                      alert -> {
                        alerts.add(alert);
                        listener.alerted(alert);
                      },
                      workers));
      ModelManifest manifest = ward.configuredFor(session.getBed()).manifest();
      terminal.note(
          file + ": " + Coverage.of(source.format().channels(), manifest.frames()).describe());
      listener.opened(source, detector);
      long end = 0;
      Exception failure = null;
      try {
        for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
          detector.accept(block.get());
          end = block.get().end();
          progress.accept(detector.windows() / source.durationSeconds());
        }
      } catch (InvalidInputException | IOException e) {
        failure = e;
      } finally {
        // If reading fails late in a file, the alerts up to that point must still be given.
        detector.flush();
      }
      if (failure == null) {
        detector.finish();
      }
      double seconds = end / source.format().rateHz();
      return new Result(
          session,
          series.parts().size() > 1
              ? series.parts()
              : List.of(
                  new RecordingSeries.Part(
                      file,
                      0,
                      failure == null ? seconds : Math.max(seconds, source.durationSeconds()),
                      source.start().orElse(null))),
          seconds,
          detector.windows(),
          alerts,
          source.warnings().all(),
          manifest,
          failure == null ? null : complain(failure));
    }
  }

  private String complain(Exception error) {
    ExitStatus.report(error, terminal);
    return ExitStatus.describe(error);
  }
}
