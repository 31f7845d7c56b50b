package io.ictus.training.segment;

import io.ictus.signal.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Lists the files in a folder, including those inside its zip archives. The archives stay open
 * until this is closed.
 */
final class FileCatalogue implements Closeable {
  /**
   * A file and its name for messages. The name includes any enclosing archive, which the file's own
   * path does not.
   */
  record Entry(Path file, String name) {
    String fileName() {
      return String.valueOf(file.getFileName());
    }

    /**
     * Reads the file with {@code work}, and puts the entry's name in front of any error message.
     */
    <T> T read(FileFunction<T> work) {
      try {
        return work.of(file);
      } catch (IOException | InvalidInputException e) {
        String cause = Objects.requireNonNullElse(e.getMessage(), "it ends too soon");
        // Some readers name the file themselves.
        throw new InvalidInputException(
            cause.startsWith(file.toString())
                ? name + cause.substring(file.toString().length())
                : name + ": " + cause,
            e);
      }
    }
  }

  interface FileFunction<T> {
    T of(Path file) throws IOException;
  }

  private final List<FileSystem> archives = new ArrayList<>();

  /** Lists the files of a folder, an archive or a single file, sorted and without hidden files. */
  List<Entry> list(Path place) throws IOException {
    if (!Files.exists(place)) {
      throw new InvalidInputException(place + ": no such folder");
    }
    List<Entry> entries = new ArrayList<>();
    for (Path file : files(place)) {
      Entry entry = new Entry(file, file.toString());
      if (entry.fileName().toLowerCase(Locale.ROOT).endsWith(".zip")) {
        FileSystem archive = entry.read(FileSystems::newFileSystem);
        archives.add(archive);
        files(archive.getPath("/"))
            .forEach(inner -> entries.add(new Entry(inner, entry.name() + inner)));
      } else {
        entries.add(entry);
      }
    }
    return entries;
  }

  @Override
  public void close() throws IOException {
    for (FileSystem archive : archives) {
      archive.close();
    }
  }

  private static List<Path> files(Path place) throws IOException {
    try (Stream<Path> all = Files.walk(place, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
          .sorted()
          .toList();
    }
  }
}
