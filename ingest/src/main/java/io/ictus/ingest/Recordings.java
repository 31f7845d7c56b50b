package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.ingest.edf.EdfFile;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Summary;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Finds and opens recordings of any format. Every error names its file. Any thread may use it. */
@API(status = STABLE)
public final class Recordings {
  private Recordings() {}

  /**
   * Opens a recording, whose samples are then read from disk as they are asked for. The caller
   * closes it.
   *
   * @param options corrections to what the file says of itself, or {@link ReadOptions#NONE}
   * @throws InvalidInputException if the file is of no known format, is damaged, or holds no usable
   *     EEG
   * @throws IOException if the file cannot be read
   */
  public static ReaderSource open(Path file, ReadOptions options) throws IOException {
    Warnings warnings = new Warnings();
    SignalReader reader = reader(file, options, warnings);
    return reader instanceof EdfFile edf
        ? new EdfSource(file, edf, options, warnings)
        : new ReaderSource(file, reader, options, warnings);
  }

  /** Reads a whole file and describes it, even if it holds no usable EEG. */
  @API(status = INTERNAL)
  public static Summary summarise(Path file, ReadOptions options, DoubleConsumer progress)
      throws IOException {
    Warnings warnings = new Warnings();
    SignalReader reader = reader(file, options, warnings);
    try (reader) {
      return Summary.of(reader, options, warnings, progress);
    } catch (InvalidInputException e) {
      throw e.about(file);
    }
  }

  /**
   * Returns the recordings in a folder and below it, sorted by path. It follows links and skips
   * hidden files. A text file counts only if it is a long table of numbers.
   *
   * @throws InvalidInputException if there is none
   * @throws IOException if the folder cannot be listed
   */
  public static List<Path> find(Path folder) throws IOException {
    return find(
        folder,
        RecordingFormat.titles() + " recording",
        file -> Stream.of(RecordingFormat.values()).anyMatch(format -> format.isListed(file)));
  }

  /** Returns the EDF and BDF files among those of {@link #find(Path)}. */
  @API(status = INTERNAL)
  public static List<Path> findEdf(Path folder) throws IOException {
    return find(folder, "EDF file", RecordingFormat.EDF::isListed);
  }

  private static List<Path> find(Path folder, String what, Predicate<Path> wanted)
      throws IOException {
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> files =
          all.filter(
                  file ->
                      !Files.isDirectory(file)
                          && !String.valueOf(file.getFileName()).startsWith("."))
              .filter(wanted)
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new InvalidInputException(folder + " holds no " + what);
      }
      return files;
    }
  }

  static SignalReader reader(Path file, ReadOptions options, Warnings warnings) throws IOException {
    try {
      TextFile.requireRegular(file);
      return RecordingFormat.of(file).open(file, options, warnings);
    } catch (InvalidInputException e) {
      throw e.about(file);
    }
  }
}
