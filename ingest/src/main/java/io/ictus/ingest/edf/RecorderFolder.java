package io.ictus.ingest.edf;

import static java.util.Objects.requireNonNull;

import io.ictus.ingest.read.RecordingPart;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides which file of a folder its recorder is writing. Files are ordered by the start in their
 * headers, since touching or copying a file changes its other times.
 */
final class RecorderFolder {
  private static final double LOOK_SECONDS = 0.45;
  private static final Pattern NAME = Pattern.compile("(?is)[^.].*\\.[eb]df\\+?");
  private static final Comparator<FolderEntry> BY_START =
      Comparator.comparing(FolderEntry::start)
          .thenComparing(entry -> entry.modified)
          .thenComparing(entry -> entry.path);

  private final Path folder;
  private final PollClock clock;
  private final Consumer<String> notes;
  private Map<Object, FolderEntry> entries = new HashMap<>();
  private double lookedAt = Double.NEGATIVE_INFINITY;
  private long followedRecords;
  private long followedGrowths;
  private double followedGrownAt;

  /** {@code notes} is given the same text again and again. */
  RecorderFolder(Path folder, boolean fromStart, PollClock clock, Consumer<String> notes)
      throws IOException {
    this.folder = folder;
    this.clock = clock;
    this.notes = notes;
    look(null);
    for (FolderEntry entry : entries.values()) {
      entry.old = true;
      entry.firstRecord = fromStart ? 0 : entry.records;
    }
  }

  /**
   * The file to begin with. Empty, with a note, while the last one changed has no readable header.
   */
  Optional<FolderEntry> newest() throws IOException {
    look(null);
    Optional<FolderEntry> unreadable =
        entries.values().stream()
            .max(
                Comparator.<FolderEntry, Long>comparing(entry -> entry.modified.toMillis())
                    .thenComparing(entry -> entry.part == null))
            .filter(entry -> entry.part == null);
    Optional<FolderEntry> newest =
        entries.values().stream()
            .filter(entry -> entry.part != null)
            .filter(
                entry -> unreadable.isEmpty() || entry.isRecordedSince(Double.NEGATIVE_INFINITY))
            .max(BY_START);
    if (newest.isEmpty()) {
      notes.accept(
          unreadable
              .map(entry -> "Waiting for a complete header. " + entry.fault)
              .orElse("Waiting for an EDF or BDF file in " + folder + "."));
    }
    return newest;
  }

  /** Takes the files that were written after a resumed one for new, so that none is skipped. */
  void resumeAt(GrowingEdf file) throws IOException {
    var modified = Files.getLastModifiedTime(file.path());
    RecordingPart part = file.part();
    for (FolderEntry entry : entries.values()) {
      entry.old = entry.modified.compareTo(modified) < 0;
      entry.firstRecord = entry.old && entry.overlaps(part) ? entry.records : 0;
    }
  }

  /** Records the choice of a file, after {@code left} if there was one before it. */
  void follow(GrowingEdf file, @Nullable GrowingEdf left, boolean sameSession) throws IOException {
    FolderEntry former = left == null ? null : entries.get(left.key());
    if (left != null && former != null) {
      former.leaveAt(left.nextRecord());
    }
    for (FolderEntry entry : entries.values()) {
      entry.alternative =
          entry.part != null && (!sameSession || entry.part.patient().equals(file.patient()));
    }
    FolderEntry entry = entries.get(file.key());
    followedRecords = file.recordsBegun();
    boolean unchanged = entry != null && entry != former && entry.records == followedRecords;
    followedGrownAt = entry != null && unchanged ? entry.grownAt : clock.seconds();
  }

  /** When the followed file was last seen to grow. A backlog of files is read without waiting. */
  double followedGrownAt() {
    return followedGrownAt;
  }

  /**
   * Looks at the files again, unless it has just done so.
   *
   * @throws IOException if two files are being recorded, and either may be the bed's
   */
  void look(@Nullable GrowingEdf current) throws IOException {
    if (clock.seconds() - lookedAt < LOOK_SECONDS) {
      return;
    }
    long records = current == null ? followedRecords : current.recordsBegun();
    if (records > followedRecords) {
      followedGrowths++;
      followedGrownAt = clock.seconds();
    }
    followedRecords = records;
    Map<Object, FolderEntry> found = new HashMap<>();
    for (Path path : filesIn(folder)) {
      BasicFileAttributes attributes = attributesOf(path);
      if (attributes != null && NAME.matcher(String.valueOf(path.getFileName())).matches()) {
        Object key = Objects.requireNonNullElse(attributes.fileKey(), path);
        FolderEntry entry = entries.getOrDefault(key, new FolderEntry(path, followedGrowths));
        entry.path = path;
        found.put(key, entry);
        if (!isCurrent(key, current)) {
          entry.update(attributes, followedGrowths, clock);
        }
      }
    }
    entries = found;
    lookedAt = clock.seconds();
    for (FolderEntry entry : others(current)) {
      if (current != null && entry.growsAlongside() && !entry.ofOtherRecorder) {
        if (entry.alternative) {
          throw twoRecorders(current.path(), entry.path);
        }
        entry.ofOtherRecorder = true;
        notes.accept(
            "warning: %s is being recorded as well. Staying with %s; give each recorder its own folder."
                .formatted(entry.path, current.path()));
      }
    }
  }

  /**
   * Returns the file that the recorder has moved on to, if any.
   *
   * @param quietSince a file that has not grown since this time is no longer being recorded
   */
  Optional<FolderEntry> successor(GrowingEdf current, double quietSince) throws IOException {
    RecordingPart part = current.part();
    List<FolderEntry> candidates = new ArrayList<>();
    for (FolderEntry entry : others(current)) {
      if (entry.part == null) {
        if (!entry.old) {
          notes.accept("Waiting for a complete header. " + entry.fault);
        }
      } else if (entry.records > entry.firstRecord && !entry.refused && !entry.ofOtherRecorder) {
        boolean later = !entry.followed && entry.comesAfter(part);
        if (entry.isRecordedSince(quietSince) || (later && (!entry.old || entry.continues(part)))) {
          if (isOfThisRecorder(entry, part, quietSince)) {
            candidates.add(entry);
          }
        } else if (!entry.old && !entry.followed) {
          notes.accept(entry.path + " is no newer, and is passed over unless it keeps growing.");
        }
      }
    }
    candidates.sort(
        Comparator.<FolderEntry, Boolean>comparing(entry -> entry.overlaps(part))
            .thenComparing(BY_START));
    List<FolderEntry> continuing = candidates.stream().filter(e -> e.continues(part)).toList();
    if (continuing.isEmpty()) {
      return candidates.stream().findFirst();
    }
    FolderEntry first = continuing.get(0);
    if (continuing.size() > 1 && continuing.get(1).overlaps(requireNonNull(first.part))) {
      throw twoRecorders(first.path, continuing.get(1).path);
    }
    FolderEntry earliest = candidates.get(0);
    return Optional.of(first.overlaps(requireNonNull(earliest.part)) ? first : earliest);
  }

  /** Lists a folder's regular files. */
  static List<Path> filesIn(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    try (DirectoryStream<Path> all = Files.newDirectoryStream(folder, Files::isRegularFile)) {
      all.forEach(files::add);
    }
    return files;
  }

  /** Beside another recorder, a file must continue this one's last file and none of the other's. */
  private boolean isOfThisRecorder(FolderEntry entry, RecordingPart part, double quietSince) {
    for (FolderEntry other : entries.values()) {
      if (other.ofOtherRecorder && other.part != null) {
        boolean continuesOther = entry.continues(other.part);
        if (continuesOther || !entry.continues(part)) {
          entry.ofOtherRecorder = continuesOther && !other.isRecordedSince(quietSince);
          notes.accept("warning: " + entry.path + " may be the other recorder's.");
          return false;
        }
      }
    }
    return true;
  }

  private List<FolderEntry> others(@Nullable GrowingEdf current) {
    List<FolderEntry> others = new ArrayList<>();
    for (Map.Entry<Object, FolderEntry> entry : entries.entrySet()) {
      if (!isCurrent(entry.getKey(), current)) {
        others.add(entry.getValue());
      }
    }
    return others;
  }

  private static boolean isCurrent(Object key, @Nullable GrowingEdf current) {
    return current != null && key.equals(current.key());
  }

  /** Returns null for a file that has gone since the folder was listed. */
  private static @Nullable BasicFileAttributes attributesOf(Path path) {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException e) {
      return null;
    }
  }

  private static IOException twoRecorders(Path one, Path other) {
    return new IOException(
        "%s and %s are recorded at the same time, and either may be this bed's; name the file, or give each recorder its own folder"
            .formatted(one, other));
  }
}
