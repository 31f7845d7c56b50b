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
   * @param subjectFolder the subject's folder, whose parent is the data set's folder
   */
  record Labels(Path subjectFolder, String subject, List<Span> seizures, boolean postictal) {}

  /**
   * Returns the labels of a recording that is {@code seconds} long, or empty if the file is not in
   * this layout.
   */
  Optional<Labels> labelsOf(Path file, double seconds) throws IOException;

  /** The first file in a folder whose whole name matches the pattern, ignoring case. */
  static Optional<Path> find(Path folder, String namePattern) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).matches("(?i)" + namePattern))
          .sorted()
          .findFirst();
    }
  }
}
