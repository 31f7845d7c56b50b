package io.ictus.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.ingest.brainvision.BrainVisionReader;
import io.ictus.ingest.edf.EdfFile;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.ingest.lsl.XdfReader;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Summary;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.text.TextFile;
import io.ictus.ingest.text.TextReader;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Opens recordings of any format. Every complaint names its file. */
@API(status = STABLE)
public final class Recordings {
  private Recordings() {}

  /** For EDF and BDF the source is an {@link EdfSource}. */
  public static ReaderSource open(Path file, ReadOptions options) throws IOException {
    Warnings warnings = new Warnings();
    SignalReader reader = reader(file, options, warnings);
    return reader instanceof EdfFile edf
        ? new EdfSource(file, edf, options, warnings)
        : new ReaderSource(file, reader, options, warnings);
  }

  /** Also reads a file that holds no usable EEG. */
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

  /** The recordings under a folder. Text files count only if they are long tables of numbers. */
  public static List<Path> find(Path folder) throws IOException {
    return find(
        folder,
        "EDF, BDF, BrainVision, XDF or text recording",
        file ->
            has(file, "edf|bdf|vhdr|xdf")
                || (has(file, "csv|tsv|txt")
                    && !file.toString().endsWith("_events.tsv")
                    && TextReader.looksLikeSamples(file)));
  }

  /** The EDF and BDF files under a folder. */
  public static List<Path> findEdf(Path folder) throws IOException {
    return find(folder, "EDF file", file -> has(file, "edf|bdf"));
  }

  /** Sorted, and without hidden files. */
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

  private static SignalReader reader(Path file, ReadOptions options, Warnings warnings)
      throws IOException {
    try {
      TextFile.requireRegular(file);
      String head;
      try (InputStream in = Files.newInputStream(file)) {
        head = new String(in.readNBytes(8), ISO_8859_1);
      }
      if (head.startsWith(XdfReader.MAGIC) || has(file, "xdf")) {
        return new XdfReader(file, options.stream(), warnings);
      }
      if (has(file, "edf|bdf")
          || (!has(file, "csv|tsv|txt") && Set.of("0       ", "\u00ffBIOSEMI").contains(head))) {
        return EdfFile.open(file, warnings);
      }
      return has(file, "vhdr|vmrk|eeg")
          ? new BrainVisionReader(file, warnings)
          : new TextReader(file, options.rateHz(), warnings);
    } catch (InvalidInputException e) {
      throw e.about(file);
    }
  }

  private static boolean has(Path file, String extensions) {
    return file.toString().matches("(?is).*\\.(" + extensions + ")");
  }
}
