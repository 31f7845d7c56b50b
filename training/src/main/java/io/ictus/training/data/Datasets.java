package io.ictus.training.data;

import static java.util.Objects.requireNonNull;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds labelled recordings in folders, as their publishers lay them out. */
public final class Datasets {
  private Datasets() {}

  /** All recordings under the folders, each once, in an order that does not depend on theirs. */
  public static List<Recording> read(List<Path> folders, Consumer<String> warnings)
      throws IOException {
    List<Layout> layouts = List.of(new Bids(), new ChbMit(warnings), new Siena(warnings));
    Map<Path, Recording> found = new HashMap<>();
    for (Path folder : folders) {
      if (!Files.isDirectory(folder)) {
        throw new InvalidInputException(
            folder + (Files.exists(folder) ? ": not a folder" : ": no such folder"));
      }
      for (Path file : Recordings.findEdf(folder)) {
        Path absolute = file.toAbsolutePath().normalize();
        found.put(absolute, recording(absolute, layouts));
      }
    }
    return found.values().stream()
        .sorted(
            Comparator.<Recording, String>comparing(recording -> recording.fingerprint())
                .thenComparing(Recording::file))
        .toList();
  }

  private static Recording recording(Path file, List<Layout> layouts) throws IOException {
    try (EdfSource source = EdfSource.open(file)) {
      if (source.mayHaveGaps()) {
        throw new InvalidInputException(file + " is EDF+D; labelled recordings must be continuous");
      }
      for (Layout layout : layouts) {
        Optional<Layout.Labels> labels = layout.labelsOf(file, source);
        if (labels.isPresent()) {
          return recording(file, source, labels.get());
        }
      }
    }
    throw new InvalidInputException(
        file
            + " has no labels: it is in no BIDS sub-* folder, and has no CHB-MIT summary or Siena seizure list beside it");
  }

  private static Recording recording(Path file, EdfSource source, Layout.Labels labels) {
    double seconds = source.durationSeconds();
    if (labels.seizures().stream().anyMatch(seizure -> seizure.from() >= seconds)) {
      throw new InvalidInputException(
          file + " is labelled with a seizure that starts after its " + seconds + " s");
    }
    List<Span> seizures =
        labels.seizures().stream()
            .map(seizure -> new Span(seizure.from(), Math.min(seizure.to(), seconds)))
            .sorted(Comparator.comparingDouble(Span::from))
            .toList();
    return new Recording(
        file,
        String.valueOf(requireNonNull(labels.subjectFolder().getParent()).getFileName()),
        labels.subject(),
        seconds,
        Span.join(seizures, 0),
        labels.postictal() && seizures.isEmpty(),
        source.origin() == Origin.SIMULATED,
        source.start().orElse(null));
  }
}
