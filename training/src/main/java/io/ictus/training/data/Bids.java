package io.ictus.training.data;

import static java.util.Objects.requireNonNull;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Reads labels in the BIDS layout: recordings lie under {@code sub-*} folders, each with an SzCORE
 * events file beside it.
 *
 * <p>A {@code recordings.tsv} in or above a data set may mark files as postictal, with the columns
 * {@code path} and {@code kind}. Alerts in those are then counted apart from background.
 */
final class Bids implements Layout {
  private static final String SUBJECT_PREFIX = "sub-";

  private final Map<Path, Set<Path>> postictalByDataset = new HashMap<>();

  @Override
  public Optional<Labels> labelsOf(Path file, double seconds) throws IOException {
    Path subject = file.getParent();
    while (subject != null && !String.valueOf(subject.getFileName()).startsWith(SUBJECT_PREFIX)) {
      subject = subject.getParent();
    }
    if (subject == null) {
      return Optional.empty();
    }
    Path events = EventsFile.beside(file);
    if (!Files.isRegularFile(events)) {
      throw new InvalidInputException(file + " has no " + events.getFileName() + " beside it");
    }
    String name = String.valueOf(subject.getFileName()).substring(SUBJECT_PREFIX.length());
    return Optional.of(
        new Labels(
            subject,
            name,
            EventsFile.read(events),
            postictalIn(requireNonNull(subject.getParent())).contains(file)));
  }

  private Set<Path> postictalIn(Path dataset) throws IOException {
    Set<Path> files = postictalByDataset.get(dataset);
    if (files == null) {
      files = new HashSet<>();
      for (Path folder : List.of(dataset, dataset.resolve("..").normalize())) {
        Path index = folder.resolve("recordings.tsv");
        for (Table.Row row :
            Files.isRegularFile(index) ? Table.read(index, "path", "kind") : List.<Table.Row>of()) {
          if (row.text("kind").equalsIgnoreCase("postictal")) {
            files.add(folder.resolve(row.text("path")).normalize());
          }
        }
      }
      postictalByDataset.put(dataset, files);
    }
    return files;
  }
}
