package io.ictus.gateway.trend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How far the files hold the topic.
 *
 * @param topicId Kafka's id, which differs for a new topic of the same name
 * @param offsets the next offset to read, by partition
 */
record Checkpoint(String topicId, List<Long> offsets) {
  /** A cache of another layout is rebuilt. */
  private static final String LAYOUT = "ictus-trends-1";

  private static final String LAST_LINE = "end";

  /** Empty if there is none, or it is damaged. */
  static Optional<Checkpoint> read(Path file) throws IOException {
    try {
      List<String> lines = Files.readAllLines(file, ISO_8859_1);
      if (lines.size() < 3
          || !lines.get(0).equals(LAYOUT)
          || !lines.get(lines.size() - 1).equals(LAST_LINE)) {
        return Optional.empty();
      }
      return Optional.of(
          new Checkpoint(
              lines.get(1),
              lines.subList(2, lines.size() - 1).stream().map(Long::valueOf).toList()));
    } catch (NoSuchFileException | NumberFormatException e) {
      return Optional.empty();
    }
  }

  void write(Path file) throws IOException {
    Path next = file.resolveSibling(file.getFileName() + ".next");
    Files.write(
        next,
        Stream.of(List.of(LAYOUT, topicId), offsets, List.of(LAST_LINE))
            .flatMap(List::stream)
            .map(String::valueOf)
            .toList());
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
