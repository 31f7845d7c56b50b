package io.ictus.cli.options;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.RecordingSeries;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.edf.AnnotationFile;
import io.ictus.ingest.read.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The recordings that {@code detect} and {@code replay} are given, and how they make sessions. */
@API(status = INTERNAL)
public final class RecordingArguments {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE|DIR",
      description = "Recordings (" + InputOptions.FORMATS + "), or folders to search for them.")
  private List<Path> inputs = new ArrayList<>();

  @Option(
      names = "--join",
      description =
          "Take files that continue each other, such as a night's hourly files, as one session. Default: each file is a session.")
  private boolean join;

  /** Returns each recording, with its path below the argument in which it was found. */
  public Map<Path, Path> find(Terminal terminal) throws IOException {
    Map<Path, Path> found = new LinkedHashMap<>();
    for (Path given : inputs) {
      expand(given, terminal)
          .forEach(
              file ->
                  found.put(
                      file,
                      file.equals(given)
                          ? requireNonNull(file.getFileName())
                          : given.relativize(file)));
    }
    return found;
  }

  /** Returns the recordings in the order given. One that is named twice is there twice. */
  public List<Path> list(Terminal terminal) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path given : inputs) {
      files.addAll(expand(given, terminal));
    }
    return files;
  }

  public boolean joins() {
    return join;
  }

  public List<RecordingSeries> sessionsOf(
      List<Path> files, ReadOptions options, Terminal terminal) {
    return join
        ? RecordingSeries.join(files, options, terminal::note)
        : files.stream().map(RecordingSeries::of).toList();
  }

  private List<Path> expand(Path given, Terminal terminal) throws IOException {
    // A pattern such as *.edf also matches the annotations that an earlier detect wrote.
    if (AnnotationFile.isOne(given) && !inputs.stream().allMatch(AnnotationFile::isOne)) {
      terminal.note(given + " is passed over: it holds only annotations");
      return List.of();
    }
    return Files.isDirectory(given) ? Recordings.find(given, terminal::note) : List.of(given);
  }
}
