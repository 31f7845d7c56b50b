package io.ictus.training.data;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.Montage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** Finds labelled recordings in folders, as their publishers lay them out. */
@API(status = INTERNAL)
public final class Datasets {
  private Datasets() {}

  /**
   * Reads all recordings under the folders, each once. Their order does not depend on the order of
   * the folders.
   */
  public static List<Recording> read(List<Path> folders, Consumer<String> warnings)
      throws IOException {
    return read(folders, ReadOptions.NONE, warnings);
  }

  /** As {@link #read(List, Consumer)}, with the user's corrections applied to every file. */
  public static List<Recording> read(
      List<Path> folders, ReadOptions options, Consumer<String> warnings) throws IOException {
    SampleCopies copies = new SampleCopies();
    List<Layout> layouts = List.of(new Bids(), new ChbMit(warnings), new Siena(warnings));
    Map<Path, Recording> found = new HashMap<>();
    for (Path folder : folders) {
      if (!Files.isDirectory(folder)) {
        throw new InvalidInputException(
            folder + (Files.exists(folder) ? ": not a folder" : ": no such folder"));
      }
      for (Path file : Recordings.find(folder, Datasets::holdsLabels, warnings)) {
        Path absolute = file.toAbsolutePath().normalize();
        if (isUnlabelledTable(file)) {
          warnings.accept(file + " is passed over: it is a table with no events file beside it");
          continue;
        }
        found.put(
            absolute,
            recording(absolute, new RecordingReader(absolute, options, copies), layouts, warnings));
      }
    }
    if (found.isEmpty() && !folders.isEmpty()) {
      throw new InvalidInputException(folders.get(0) + " holds no labelled recording");
    }
    return found.values().stream()
        .sorted(
            Comparator.<Recording, String>comparing(recording -> recording.fingerprint())
                .thenComparing(Recording::file))
        .toList();
  }

  /** Whether a file is one in which a layout keeps its labels or lists its recordings. */
  private static boolean holdsLabels(Path file) {
    return String.valueOf(file.getFileName())
        .matches(
            "(?is).*\\.seizures|.*-summary\\.txt|seizures-list.*\\.txt|recordings\\.tsv"
                + "|records(-with-seizures)?|subject[-_]info(\\.csv)?|sha256sums\\.txt");
  }

  /** Data sets also keep tables of numbers that are not EEG, such as movement or behaviour. */
  private static boolean isUnlabelledTable(Path file) {
    return file.toString().matches("(?is).*\\.(csv|tsv|txt)(\\.gz|\\.zip)?")
        && !Files.exists(EventsFile.beside(file));
  }

  private static Recording recording(
      Path file, RecordingReader reader, List<Layout> layouts, Consumer<String> warnings)
      throws IOException {
    try (ReaderSource source = reader.open()) {
      source.warnings().reportTo(warning -> warnings.accept(file + ": " + warning));
      List<Span> recorded = RecordingReader.recordedSpans(source);
      if (recorded.isEmpty()) {
        throw new InvalidInputException(file + " holds no samples");
      }
      double seconds = recorded.get(recorded.size() - 1).to();
      Layout.Labels labels = labels(file, seconds, layouts);
      List<Span> seizures = seizures(file, seconds, labels);
      return new Recording(
          file,
          String.valueOf(requireNonNull(labels.subjectFolder().getParent()).getFileName()),
          labels.subject(),
          seconds,
          seizures,
          labels.postictal() && seizures.isEmpty(),
          source.origin() == Origin.SIMULATED,
          source.start().orElse(null),
          new Span(0, seconds).without(recorded),
          Montage.resolve(source.format().channels()).scalpDerivations().size(),
          reader);
    }
  }

  private static Layout.Labels labels(Path file, double seconds, List<Layout> layouts)
      throws IOException {
    for (Layout layout : layouts) {
      Optional<Layout.Labels> labels = layout.labelsOf(file, seconds);
      if (labels.isPresent()) {
        return labels.get();
      }
    }
    throw new InvalidInputException(
        file
            + " has no labels: it is in no BIDS sub-* folder, and has no CHB-MIT summary or Siena seizure list beside it");
  }

  private static List<Span> seizures(Path file, double seconds, Layout.Labels labels) {
    if (labels.seizures().stream().anyMatch(seizure -> seizure.from() >= seconds)) {
      throw new InvalidInputException(
          file + " is labelled with a seizure that starts after its " + seconds + " s");
    }
    return Span.join(
        labels.seizures().stream()
            .map(seizure -> new Span(seizure.from(), Math.min(seizure.to(), seconds)))
            .sorted(Comparator.comparingDouble(Span::from))
            .toList(),
        0);
  }
}
