package io.ictus.ingest.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Sends and deletes what sources have left in spools that are no longer open. */
@API(status = INTERNAL)
public record Leftovers(Spool.Settings spools, SpoolSender sender) {
  /** Returns the beds that have a spool folder. */
  public List<String> beds() throws IOException {
    try (Stream<Path> folders = Files.list(Files.createDirectories(spools.folder()))) {
      return folders
          .filter(Files::isDirectory)
          .map(folder -> String.valueOf(folder.getFileName()))
          .filter(name -> name.matches("([^%]|%\\p{XDigit}{2})+"))
          .map(name -> URLDecoder.decode(name, UTF_8))
          .toList();
    }
  }

  /**
   * Sends a bed's unsent records, and returns false if some remain. They bear their own session's
   * id, so the bed is not claimed, which could take it from a live source.
   */
  public boolean send(String bed) throws IOException {
    BedFolder folder = new BedFolder(spools.of(bed));
    if (folder.hasRecords()) {
      new Spool(folder, bed, Spool.UNLIMITED_BYTES, sender, null).close();
    }
    return !folder.hasRecords();
  }

  /** Deletes a bed's expired files, and its folder if nothing else is there. */
  public void tidy(String bed) throws IOException {
    BedFolder folder = new BedFolder(spools.of(bed));
    if (Files.isDirectory(folder.path())) {
      // The queue's lock keeps this from deleting the files of a source in another process.
      try (DiskQueue locked = new DiskQueue(folder.path(), Spool.UNLIMITED_BYTES)) {
        folder.tidy(Duration.ofMillis((long) (spools.minutes() * 60_000)));
      }
    }
  }
}
