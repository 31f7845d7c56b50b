package io.ictus.ingest.edf;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the file that comes after the followed one: another under the same name or, in a folder,
 * the recorder's next. A file is offered only once it has a record that can be scored. Until then
 * the earlier session stays open, so that its silence raises NO_SIGNAL.
 */
final class NextFile implements Closeable {
  /** A file's first unread record, and whether its earlier ones were read under the same name. */
  record Found(GrowingEdf file, String place, Block block, boolean repeats) {}

  /** How much later than usual a record must be before the recorder may have left its file. */
  private static final double LATE_SECONDS = 1;

  /** How long a recorder may take to write its file anew. */
  private static final double REWRITE_SECONDS = 4;

  private final @Nullable RecorderFolder folder;
  private final Warnings warnings;
  private final PollClock clock;
  private final Consumer<String> notes;

  /** Files stay open between calls, since a record may count as written only after some time. */
  private final Map<Path, GrowingEdf> candidates = new HashMap<>();

  private double cutAt = Double.NaN;

  NextFile(
      @Nullable RecorderFolder folder, Warnings warnings, PollClock clock, Consumer<String> notes) {
    this.folder = folder;
    this.warnings = warnings;
    this.clock = clock;
    this.notes = notes;
  }

  /**
   * Call it whenever the followed file has no new record. The caller takes over the file found.
   *
   * @param readAt when the followed file last had a record
   * @param burstSeconds the usual time between the recorder's writes
   * @param check throws {@link InvalidInputException} for a file that cannot be scored
   * @throws IOException if the followed file is cut short and left so
   */
  Optional<Found> find(
      GrowingEdf current, double readAt, double burstSeconds, Consumer<SignalReader> check)
      throws IOException {
    double quietSince = clock.seconds() - burstSeconds - LATE_SECONDS;
    boolean altered = current.isAltered();
    boolean quiet = altered || (folder == null ? readAt : folder.followedGrownAt()) <= quietSince;
    GrowingEdf file = altered || current.isReplaced() ? open(current.path(), quiet) : null;
    boolean repeats = file != null && file.repeats(current);
    boolean cut =
        altered
            && (file == null
                || (file.hasStartAndPatientOf(current)
                    && file.recordsBegun() < (repeats ? current.nextRecord() : 1)));
    cutAt = !cut ? Double.NaN : Double.isNaN(cutAt) ? clock.seconds() : cutAt;
    if (clock.seconds() - cutAt > REWRITE_SECONDS + burstSeconds) {
      throw current.cutShort();
    }
    if (file != null && !cut && (repeats || altered || (folder == null && quiet))) {
      if (repeats && !file.hasStartAndPatientOf(current)) {
        notes.accept(
            file.path() + " has a new header. The records that were read are not read again.");
      }
      Optional<Found> found = offer(file, repeats ? current.nextRecord() : 0, repeats, check);
      if (found.isPresent()) {
        return found;
      }
    }
    if (folder == null || !quiet) {
      return Optional.empty();
    }
    FolderEntry entry = folder.successor(current, quietSince).orElse(null);
    if (entry == null || (repeats && entry.path.equals(current.path()))) {
      return Optional.empty();
    }
    file = open(entry.path, true);
    if (file == null) {
      return Optional.empty();
    }
    Optional<Found> found = offer(file, entry.firstRecord, false, check);
    entry.refused = found.isEmpty() && !candidates.containsKey(entry.path);
    return found;
  }

  @Override
  public void close() throws IOException {
    for (Path path : List.copyOf(candidates.keySet())) {
      discard(path);
    }
  }

  private Optional<Found> offer(
      GrowingEdf file, long record, boolean repeats, Consumer<SignalReader> check)
      throws IOException {
    try {
      check.accept(file);
      file.skipTo(record);
      String place = file.place();
      Optional<Block> block = file.poll(false);
      if (block.isPresent()) {
        candidates.remove(file.path());
        close();
        cutAt = Double.NaN;
      }
      return block.map(first -> new Found(file, place, first, repeats));
    } catch (InvalidInputException e) {
      notes.accept("warning: the bed is not monitored. " + e.about(file.path()).getMessage());
      discard(file.path());
      return Optional.empty();
    }
  }

  private void discard(Path path) throws IOException {
    GrowingEdf file = candidates.remove(path);
    if (file != null) {
      file.close();
    }
  }

  private @Nullable GrowingEdf open(Path path, boolean report) throws IOException {
    GrowingEdf file = candidates.get(path);
    if (file != null && !file.isAltered() && !file.isReplaced() && file.recordsBegun() > 0) {
      return file;
    }
    discard(path);
    try {
      candidates.put(path, new GrowingEdf(path, true, warnings, clock));
    } catch (ClosedByInterruptException e) {
      throw e;
    } catch (IOException | InvalidInputException e) {
      if (report) {
        notes.accept("Waiting for a complete header. " + FolderEntry.describe(path, e));
      }
    }
    return candidates.get(path);
  }
}
