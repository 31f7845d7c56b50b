package io.ictus.ingest.edf;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Reads an EDF or BDF file that a recorder is still appending to. At the end of the file it waits
 * for the next record.
 */
@API(status = INTERNAL)
public final class GrowingEdf implements SignalReader {
  private static final long POLL_MILLIS = 100;

  private final Path path;
  private final @Nullable Object identity;
  private final EdfFile file;
  private long nextRecord;
  private double firstOnset = Double.NaN;

  /**
   * Opens the file. Unless {@code fromStart} is set, reading starts with the next record to be
   * written.
   */
  public GrowingEdf(Path path, boolean fromStart, Warnings warnings) throws IOException {
    this.path = path;
    try {
      file = EdfFile.openUnfinished(path, warnings);
    } catch (InvalidInputException e) {
      throw e.about(path);
    }
    identity = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    nextRecord = fromStart ? 0 : file.header().records();
  }

  /** Returns a text that identifies this file and the record that is read next. */
  public String place() {
    return identityText() + nextRecord;
  }

  /**
   * Resumes at a position that {@link #place} returned. Call it before reading anything. Returns
   * false if the position belongs to another file.
   */
  public boolean returnTo(String place) {
    String record = place.substring(place.lastIndexOf('#') + 1);
    if (!place.equals(identityText() + record) || !record.matches("\\d{1,18}")) {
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
  public Optional<Block> next() throws IOException {
    while (file.size() < file.header().positionOf(nextRecord + 1)) {
      if (file.size() < file.header().positionOf(nextRecord) || isReplaced()) {
        throw new IOException(
            path + " was cut short or replaced, and may now be another patient's");
      }
      try {
        Thread.sleep(POLL_MILLIS);
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
    }
    Block block = file.block(nextRecord++);
    firstOnset = Double.isNaN(firstOnset) ? block.onsetSeconds() : firstOnset;
    return Optional.of(new Block(block.onsetSeconds() - firstOnset, block.values(), List.of()));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Includes the header's start time, since a new file may reuse the file key of a deleted one. */
  private String identityText() {
    return path.toAbsolutePath() + " " + identity + " " + file.header().start() + " #";
  }

  private boolean isReplaced() throws IOException {
    return Files.exists(path)
        && !Objects.equals(
            identity, Files.readAttributes(path, BasicFileAttributes.class).fileKey());
  }
}
