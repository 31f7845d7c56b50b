package io.ictus.ingest.edf;

import io.ictus.ingest.read.RecordingPart;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.LocalDateTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What has been seen of one file in a recorder's folder. */
final class FolderEntry {
  /** A file that grows this many times faster than the clock is being copied. */
  private static final int COPY_SPEED = 30;

  /** After the followed file has grown this many times, it is clear what another file is doing. */
  private static final int DECISIVE_GROWTHS = 5;

  /** A finished file that overlaps the followed one by more than this was recorded elsewhere. */
  private static final int MAX_OVERLAP_SECONDS = 60;

  Path path;
  FileTime modified = FileTime.fromMillis(0);

  /** Null while the header cannot be read. */
  @Nullable RecordingPart part;

  String fault = "";
  long records;

  /** Where to begin, if the file comes to be followed. */
  long firstRecord;

  /** Whether the file was there before following began, or lay still while another was recorded. */
  boolean old;

  boolean followed;
  boolean refused;
  boolean ofOtherRecorder;

  /** Whether this file might as well have been chosen as the followed one. */
  boolean alternative;

  /** When the file was first seen, or last seen to grow. */
  double grownAt;

  private long size = -1;
  private int pacedGrowths;
  private int growthsAlongside;
  private long followedGrowths;

  FolderEntry(Path path, long followedGrowths) {
    this.path = path;
    this.followedGrowths = followedGrowths;
  }

  /**
   * Takes another look. {@code growths} counts how often the followed file has been seen to grow.
   */
  void update(BasicFileAttributes attributes, long growths, PollClock clock) {
    boolean changed = attributes.size() != size || !attributes.lastModifiedTime().equals(modified);
    size = attributes.size();
    modified = attributes.lastModifiedTime();
    old |= growths - followedGrowths >= DECISIVE_GROWTHS;
    // Writing through a memory map may change neither the size nor the time.
    if (!changed && old && (part == null || records > 0)) {
      return;
    }
    try (GrowingEdf file = new GrowingEdf(path, true, new Warnings(), clock)) {
      if (file.signals().isEmpty()) {
        throw new InvalidInputException(path + ": the file has only annotations");
      }
      long begun = file.recordsBegun();
      RecordingPart now = RecordingPart.of(file, begun * file.recordSeconds());
      if (part == null
          || !Objects.equals(part.start(), now.start())
          || !part.patient().equals(now.patient())
          || begun < firstRecord) {
        startAnew(growths, clock.seconds());
      } else if (begun > records) {
        grow((begun - records - 2) * file.recordSeconds(), growths, clock.seconds());
      }
      part = now;
      records = begun;
    } catch (IOException | InvalidInputException e) {
      part = null;
      fault = describe(path, e);
    }
  }

  static String describe(Path path, Exception failure) {
    return failure instanceof InvalidInputException
        ? String.valueOf(failure.getMessage())
        : path + ": the file cannot be opened";
  }

  /** Whether the file keeps growing at the pace of a recording, and last did so after a time. */
  boolean isRecordedSince(double seconds) {
    return pacedGrowths >= 2 && grownAt >= seconds;
  }

  boolean growsAlongside() {
    return growthsAlongside >= DECISIVE_GROWTHS;
  }

  /** Marks a file that is no longer followed, and where it would have to go on. */
  void leaveAt(long record) {
    followed = record > 0;
    firstRecord = record;
    pacedGrowths = 0;
    growthsAlongside = 0;
  }

  LocalDateTime start() {
    return part == null || part.start() == null ? LocalDateTime.MIN : part.start();
  }

  /** Whether the file starts after another one starts, and not long before that ends. */
  boolean comesAfter(RecordingPart earlier) {
    return part != null
        && earlier.start() != null
        && start().isAfter(earlier.start())
        && part.pauseAfter(earlier) >= -MAX_OVERLAP_SECONDS;
  }

  boolean continues(RecordingPart earlier) {
    return part != null && part.breakAfter(earlier).isEmpty();
  }

  /** Whether the file starts before another one ends. */
  boolean overlaps(RecordingPart other) {
    return part == null
        || part.start() == null
        || other.start() == null
        || part.pauseAfter(other) < 0;
  }

  private void startAnew(long growths, double now) {
    leaveAt(0);
    refused = false;
    old = false;
    grownAt = now;
    followedGrowths = growths;
  }

  private void grow(double seconds, long growths, double now) {
    boolean paced = seconds <= COPY_SPEED * (now - grownAt);
    pacedGrowths = paced ? pacedGrowths + 1 : 0;
    growthsAlongside = paced ? growthsAlongside + (growths > followedGrowths ? 1 : 0) : 0;
    old &= records > 0;
    grownAt = now;
    followedGrowths = growths;
  }
}
