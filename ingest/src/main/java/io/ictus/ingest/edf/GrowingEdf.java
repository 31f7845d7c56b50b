package io.ictus.ingest.edf;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.PatientKey;
import io.ictus.ingest.read.RecordingPart;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Reads one EDF or BDF file that a recorder is still appending to, or has allocated in advance.
 * After the last record that is written, it waits for the next. {@link EdfFollower} goes on from
 * one such file to another.
 */
@API(status = INTERNAL)
public final class GrowingEdf implements SignalReader {
  private final @Nullable Object identity;
  private final PollClock clock;
  private final EdfFile file;
  private final RawEdf raw;
  private final WrittenRecords written;
  private final Fingerprint fingerprint;

  /** The name under which the recorder writes. The file itself may have been renamed. */
  private Path path;

  private long nextRecord;
  private double firstOnset = Double.NaN;
  private double endSeconds = Double.NaN;
  private boolean altered;
  private boolean cut;

  /**
   * Opens the file. Unless {@code fromStart} is set, reading starts with the next record to be
   * written.
   */
  public GrowingEdf(Path path, boolean fromStart, Warnings warnings) throws IOException {
    this(path, fromStart, warnings, PollClock.SYSTEM);
  }

  GrowingEdf(Path path, boolean fromStart, Warnings warnings, PollClock clock) throws IOException {
    this.path = path;
    this.clock = clock;
    try {
      file = EdfFile.openUnfinished(path, warnings);
    } catch (InvalidInputException e) {
      throw e.about(path);
    }
    FileChannel channel = null;
    try {
      identity = keyOf(path);
      channel = FileChannel.open(path);
      raw = new RawEdf(channel, file.header());
      fingerprint = new Fingerprint(raw);
      written = new WrittenRecords(raw, clock);
      skipTo(fromStart ? 0 : written.recorderPosition());
    } catch (IOException | RuntimeException e) {
      try (file) {
        if (channel != null) {
          channel.close();
        }
      }
      throw e;
    }
  }

  /**
   * Opens a file at a position that {@link #place} returned, or returns null if the position is not
   * in it.
   *
   * @param name the name that is followed, which the file may have lost
   */
  static @Nullable GrowingEdf at(
      String place, Path path, Path name, Warnings warnings, PollClock clock) throws IOException {
    GrowingEdf file;
    try {
      if (!place.contains(" " + keyOf(path) + " ")) {
        return null;
      }
      file = new GrowingEdf(path, true, warnings, clock);
    } catch (IOException | InvalidInputException e) {
      return null;
    }
    if (!file.returnTo(place) || file.isAltered()) {
      file.close();
      return null;
    }
    file.path = name;
    file.skipTo(file.nextRecord);
    return file;
  }

  /** Returns a text that identifies this file and the record that is read next. */
  public String place() {
    return path.toAbsolutePath() + identityText() + nextRecord;
  }

  /**
   * Resumes at a position that {@link #place} returned, even if the file has been renamed since.
   * Call it before reading anything. Returns false if the position belongs to another file.
   */
  public boolean returnTo(String place) {
    String record = place.substring(place.lastIndexOf('#') + 1);
    String name = identity == null ? path.toAbsolutePath().toString() : "";
    if (!place.endsWith(name + identityText() + record) || !record.matches("\\d{1,18}")) {
      return false;
    }
    nextRecord = Long.parseLong(record);
    return true;
  }

  /** The length of a data record, which is the least signal that arrives at a time. */
  public double recordSeconds() {
    return file.header().recordSeconds();
  }

  @Override
  public List<Signal> signals() {
    return file.signals();
  }

  @Override
  public double durationSeconds() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public Origin origin() {
    return file.header().simulated() ? Origin.SIMULATED : Origin.LIVE;
  }

  @Override
  public Optional<LocalDateTime> start() {
    return file.start();
  }

  @Override
  public PatientKey patient() {
    return file.patient();
  }

  @Override
  public Optional<Block> next() throws IOException {
    Optional<Block> block = poll(false);
    for (; block.isEmpty(); block = poll(false)) {
      if (isAltered() || isReplaced()) {
        throw cutShort();
      }
      clock.awaitNextPoll();
    }
    firstOnset = Double.isNaN(firstOnset) ? block.get().onsetSeconds() : firstOnset;
    return block.map(one -> one.shifted(-firstOnset));
  }

  @Override
  public void close() throws IOException {
    try (raw) {
      file.close();
    }
  }

  /**
   * Returns the next record if it is written, timed from the file's first sample.
   *
   * @param finished whether the recorder has left this file
   */
  Optional<Block> poll(boolean finished) throws IOException {
    if (altered || !written.isWritten(nextRecord, finished) || isAltered()) {
      return Optional.empty();
    }
    Block block;
    try {
      block = file.block(nextRecord);
    } catch (InvalidInputException e) {
      if (isAltered() || raw.records() <= nextRecord) {
        return Optional.empty();
      }
      throw e;
    }
    // The file may have been rewritten during the read, with another patient's samples.
    if (isAltered()) {
      return Optional.empty();
    }
    fingerprint.add(nextRecord++);
    endSeconds = block.onsetSeconds() + recordSeconds();
    return Optional.of(block);
  }

  void skipTo(long record) throws IOException {
    nextRecord = record;
    if (record > 0 && record <= raw.records()) {
      fingerprint.add(0);
      fingerprint.add(record - 1);
    }
  }

  /** Whether the header or the records that were read have changed. Nothing more is read then. */
  boolean isAltered() throws IOException {
    cut |= file.size() < file.header().positionOf(nextRecord);
    altered = altered || cut || !fingerprint.isUnchanged();
    return altered;
  }

  /** Whether another file has taken this one's name. */
  boolean isReplaced() throws IOException {
    try {
      return !Objects.equals(identity, keyOf(path));
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /**
   * Whether this file has samples that were read from an earlier one of the same name, as after a
   * correction of the header or a replacement by a longer copy. They must not be read again.
   */
  boolean repeats(GrowingEdf earlier) throws IOException {
    boolean inPlace = Objects.equals(identity, earlier.identity) && !earlier.cut;
    return (inPlace || hasStartAndPatientOf(earlier)) && earlier.fingerprint.isFoundIn(raw);
  }

  boolean hasStartAndPatientOf(GrowingEdf other) {
    return Objects.equals(file.header().start(), other.file.header().start())
        && patient().equals(other.patient());
  }

  /** Describes the file up to the record that is read next. */
  RecordingPart part() throws IOException {
    if (Double.isNaN(endSeconds) && nextRecord > 0 && !isAltered()) {
      endSeconds = file.block(nextRecord - 1).onsetSeconds() + recordSeconds();
    }
    return RecordingPart.of(
        this, Double.isNaN(endSeconds) ? nextRecord * recordSeconds() : endSeconds);
  }

  IOException cutShort() {
    return new IOException(path + " was cut short or replaced, and may now be another patient's");
  }

  /** An estimate that is quick enough to repeat. */
  long recordsBegun() throws IOException {
    return written.estimate(nextRecord);
  }

  long nextRecord() {
    return nextRecord;
  }

  Path path() {
    return path;
  }

  /** Stays the same when the file is renamed, where the file system allows that. */
  Object key() {
    return identity == null ? path : identity;
  }

  /** Includes the header's start time, since a new file may reuse the file key of a deleted one. */
  private String identityText() {
    return " " + identity + " " + file.header().start() + " #";
  }

  private static @Nullable Object keyOf(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }
}
