package io.ictus.ingest.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The files of one bed's spool, apart from the content of its queue and its bookmark. */
record BedFolder(Path path) {
  private static final String SET_ASIDE = ".refused";

  /** A full queue has fewer files than this. */
  private static final int MAX_SET_ASIDE = 40;

  private static final Duration KEEP_SET_ASIDE = Duration.ofDays(1);

  boolean hasRecords() throws IOException {
    return !endingIn(DiskQueue.SUFFIX).isEmpty();
  }

  /** Keeps an entry where it is never sent, and returns its file. */
  Path setAside(byte[] entry) throws IOException {
    return Files.write(nextSetAside(), entry);
  }

  void setAside(Path queueFile) throws IOException {
    Files.move(queueFile, nextSetAside(), StandardCopyOption.REPLACE_EXISTING);
  }

  /** Deletes what has expired, and then the folder if it is empty. Its spool must not be open. */
  void tidy(Duration keepBookmark) throws IOException {
    deleteOlder(SET_ASIDE, KEEP_SET_ASIDE);
    deleteOlder(Bookmark.FILE, keepBookmark);
    deleteOlder(Bookmark.FILE + ".part", keepBookmark);
    if (!hasRecords() && endingIn(Bookmark.FILE).isEmpty()) {
      Files.deleteIfExists(path.resolve(DiskQueue.LOCK));
      if (endingIn("").isEmpty()) {
        Files.deleteIfExists(path);
      }
    }
  }

  /** Makes room by deleting the oldest of what was set aside. */
  private Path nextSetAside() throws IOException {
    List<Path> kept =
        endingIn(SET_ASIDE).stream()
            .filter(file -> String.valueOf(file.getFileName()).matches("\\d{1,18}\\" + SET_ASIDE))
            .sorted(Comparator.comparingLong(BedFolder::number))
            .toList();
    for (Path old : kept.subList(0, Math.max(0, kept.size() + 1 - MAX_SET_ASIDE))) {
      Files.delete(old);
    }
    return path.resolve((kept.isEmpty() ? 0 : number(kept.get(kept.size() - 1)) + 1) + SET_ASIDE);
  }

  private static long number(Path file) {
    return Long.parseLong(String.valueOf(file.getFileName()).replace(SET_ASIDE, ""));
  }

  private void deleteOlder(String suffix, Duration age) throws IOException {
    for (Path file : endingIn(suffix)) {
      if (System.currentTimeMillis() - Files.getLastModifiedTime(file).toMillis()
          > age.toMillis()) {
        Files.delete(file);
      }
    }
  }

  private List<Path> endingIn(String suffix) throws IOException {
    if (!Files.isDirectory(path)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(path)) {
      return files.filter(file -> String.valueOf(file.getFileName()).endsWith(suffix)).toList();
    }
  }
}
