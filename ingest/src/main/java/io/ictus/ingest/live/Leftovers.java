package io.ictus.ingest.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Cluster;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Sends and deletes what sources have left in spools that are no longer open. */
@API(status = INTERNAL)
public record Leftovers(Cluster cluster, Spool.Settings spools, SpoolSender sender) {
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
   * Sends a bed's unsent records, and returns false if some remain. If their source could not be
   * sure of holding the bed, they are sent only if the bed is free.
   */
  public boolean send(String bed) throws IOException, InterruptedException {
    BedFolder folder = new BedFolder(spools.of(bed));
    boolean asks = folder.hasRecords() && folder.isUnclaimed();
    try (BedClaim claim = asks ? BedClaim.request(cluster, bed, () -> {}) : null) {
      return send(bed, claim);
    }
  }

  /** Sends a bed's unsent records under the caller's claim, and returns false if some remain. */
  public boolean send(String bed, @Nullable BedClaim claim) throws IOException {
    BedFolder folder = new BedFolder(spools.of(bed));
    if (folder.hasRecords()) {
      new Spool(folder, bed, Spool.UNLIMITED_BYTES, sender, claim).close();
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
