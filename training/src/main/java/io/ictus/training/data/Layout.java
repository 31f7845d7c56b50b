package io.ictus.training.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One way in which publishers keep labels beside recordings. */
interface Layout {
  /**
   * What a layout says about a file.
   *
   * @param subjectFolder its parent is the data set
   */
  record Labels(Path subjectFolder, String subject, List<Span> seizures, boolean postictal) {}

  /** Empty if the file, which ends at {@code seconds}, is not laid out in this way. */
  Optional<Labels> labelsOf(Path file, double seconds) throws IOException;

  /** The first file in a folder whose whole name matches, in any case. */
  static Optional<Path> find(Path folder, String namePattern) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).matches("(?i)" + namePattern))
          .sorted()
          .findFirst();
    }
  }
}
