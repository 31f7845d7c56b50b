package io.ictus.training.data;

import static java.util.Objects.requireNonNull;

import io.ictus.ingest.edf.EdfSource;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds recordings in BIDS folders: EDF files under {@code sub-*}, each with SzCORE events beside
 * it.
 *
 * <p>A {@code recordings.tsv} in or above a data set may mark files as postictal, with the columns
 * {@code path} and {@code kind}. Alerts in those are then counted apart from background.
 */
public final class Bids {
  private static final String SUBJECT_PREFIX = "sub-";

  private Bids() {}

  /** All recordings under the folders, each once, in an order that does not depend on theirs. */
  public static List<Recording> read(List<Path> folders) throws IOException {
    Map<Path, Recording> found = new HashMap<>();
    Map<Path, Set<Path>> postictal = new HashMap<>();
    for (Path folder : folders) {
      if (!Files.isDirectory(folder)) {
        throw new InvalidInputException(folder + ": no such folder");
      }
      for (Path file : EdfSource.find(folder)) {
        Path absolute = file.toAbsolutePath().normalize();
        found.put(absolute, recording(absolute, postictal));
      }
    }
    return found.values().stream()
        .sorted(Comparator.comparing(Recording::fingerprint).thenComparing(Recording::file))
        .toList();
  }

  private static Recording recording(Path file, Map<Path, Set<Path>> postictal) throws IOException {
    Path subject = file.getParent();
    while (subject != null && !String.valueOf(subject.getFileName()).startsWith(SUBJECT_PREFIX)) {
      subject = subject.getParent();
    }
    Path events = EventsFile.beside(file);
    if (subject == null || !Files.isRegularFile(events)) {
      throw new InvalidInputException(
          file
              + (subject == null
                  ? " is not inside a BIDS sub-* folder"
                  : " has no " + events.getFileName() + " beside it"));
    }
    Path dataset = requireNonNull(subject.getParent());
    if (!postictal.containsKey(dataset)) {
      postictal.put(dataset, postictalFiles(dataset));
    }
    try (EdfSource source = EdfSource.open(file)) {
      List<Span> seizures = EventsFile.read(events);
      double seconds = source.durationSeconds();
      if (source.mayHaveGaps()) {
        throw new InvalidInputException(file + " is EDF+D; labelled recordings must be continuous");
      }
      if (seizures.stream().anyMatch(seizure -> seizure.from() >= seconds)) {
        throw new InvalidInputException(
            events + " has a seizure that starts after the recording's " + seconds + " s");
      }
      return new Recording(
          file,
          String.valueOf(dataset.getFileName()),
          String.valueOf(subject.getFileName()).substring(SUBJECT_PREFIX.length()),
          seconds,
          seizures.stream()
              .map(seizure -> new Span(seizure.from(), Math.min(seizure.to(), seconds)))
              .toList(),
          seizures.isEmpty() && postictal.get(dataset).contains(file));
    }
  }

  private static Set<Path> postictalFiles(Path dataset) throws IOException {
    Set<Path> files = new HashSet<>();
    for (Path folder : List.of(dataset, dataset.resolve("..").normalize())) {
      Path index = folder.resolve("recordings.tsv");
      if (Files.isRegularFile(index)) {
        Table.read(index, "path", "kind").stream()
            .filter(row -> row.text("kind").equals("postictal"))
            .forEach(row -> files.add(folder.resolve(row.text("path")).normalize()));
      }
    }
    return files;
  }
}
