package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.ingest.binary.SideFiles;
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
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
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
   * closes it. A gzipped or zipped recording is first unpacked into Java's temporary folder, and
   * closing deletes that copy.
   *
   * @param options corrections to what the file says of itself, or {@link ReadOptions#NONE}
   * @throws InvalidInputException if the file is of no known format, is damaged, or holds no usable
   *     EEG
   * @throws IOException if the file cannot be read, or there is no room to unpack it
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
   * Returns the recordings in a folder and below it, each by one of its files, sorted by path. It
   * follows links and skips hidden files and folders. A text file counts only if it is a long table
   * of numbers.
   *
   * @throws InvalidInputException if there is none
   * @throws IOException if the folder cannot be listed
   */
  public static List<Path> find(Path folder) throws IOException {
    return find(folder, note -> {});
  }

  /**
   * As {@link #find(Path)}, and reports the other files, except side files and BIDS sidecars.
   *
   * @param passedOver receives a line for each, which names it and gives the reason. Where there
   *     are very many, a last line counts the rest.
   */
  @API(status = INTERNAL)
  public static List<Path> find(Path folder, Consumer<String> passedOver) throws IOException {
    return find(folder, file -> false, passedOver);
  }

  /** As {@link #find(Path, Consumer)}, but leaves out files that the caller reads for itself. */
  @API(status = INTERNAL)
  public static List<Path> find(Path folder, Predicate<Path> ignored, Consumer<String> passedOver)
      throws IOException {
    return requireSome(
        FolderSearch.find(folder, ignored, passedOver),
        folder + " holds no " + RecordingFormat.titles() + " recording");
  }

  /** Returns the EDF and BDF files among those of {@link #find(Path)}. */
  @API(status = INTERNAL)
  public static List<Path> findEdf(Path folder) throws IOException {
    return requireSome(
        FolderSearch.find(folder, file -> !SideFiles.extension(file).matches("[eb]df"), note -> {}),
        folder + " holds no EDF file");
  }

  /** Returns a file's name without its extensions: "night" for night.edf and for night.edf.gz. */
  @API(status = INTERNAL)
  public static String baseName(Path file) {
    String stem = SideFiles.stem(file);
    String inner = SideFiles.extension(stem);
    boolean known =
        RecordingFormat.byExtension(inner).isPresent()
            || Stream.of(RecordingFormat.values())
                .anyMatch(format -> format.partExtensions().contains(inner));
    return known && SideFiles.extension(file).matches("gz|gzip|zip") ? SideFiles.stem(stem) : stem;
  }

  private static List<Path> requireSome(List<Path> files, String refusal) {
    if (files.isEmpty()) {
      throw new InvalidInputException(refusal);
    }
    return files;
  }

  static SignalReader reader(Path file, ReadOptions options, Warnings warnings) throws IOException {
    try {
      TextFile.requireRegular(file);
      FileHead head = FileHead.of(file);
      Optional<PackedRecording> packed = PackedRecording.of(head, warnings);
      return packed.isPresent()
          ? packed.get().open(options, warnings)
          : RecordingFormat.of(head).open(file, options, warnings);
    } catch (InvalidInputException e) {
      throw e.about(file);
    }
  }
}
