package io.ictus.ingest;

import io.ictus.ingest.binary.SideFiles;
import io.ictus.ingest.brainvision.BrainVisionReader;
import io.ictus.ingest.edf.EdfFile;
import io.ictus.ingest.eeglab.Eeglab;
import io.ictus.ingest.lsl.XdfReader;
import io.ictus.ingest.nihonkohden.NihonKohden;
import io.ictus.ingest.persyst.Persyst;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.text.TextReader;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The formats of recordings: how each is recognised, what reads it, and which options apply. */
enum RecordingFormat {
  EDF("EDF, BDF", "edf|bdf", "") {
    /** A table can also start with a zero and spaces. */
    @Override
    boolean matches(FileHead head) {
      return !head.hasExtension(TEXT.extensions) && head.startsWith("0 {7}|\u00ffBIOSEMI");
    }

    @Override
    SignalReader read(Path file, ReadOptions options, Warnings warnings) throws IOException {
      return EdfFile.open(file, warnings);
    }
  },

  NIHON_KOHDEN("Nihon Kohden", "eeg", "21e|log|pnt") {
    @Override
    boolean matches(FileHead head) {
      return NihonKohden.hasSignature(head.bytes())
          || (head.hasExtension("21e") && !head.bytes().isEmpty());
    }

    @Override
    SignalReader read(Path file, ReadOptions options, Warnings warnings) throws IOException {
      return NihonKohden.open(file, warnings);
    }
  },

  BRAINVISION("BrainVision", "vhdr", "vmrk|eeg|dat") {
    @Override
    boolean matches(FileHead head) throws IOException {
      return head.hasExtension("vmrk") || (head.hasExtension("eeg|dat") && head.hasBeside("vhdr"));
    }

    @Override
    SignalReader read(Path file, ReadOptions options, Warnings warnings) throws IOException {
      if (SideFiles.withExtension(file, "vhdr").isEmpty()) {
        throw SideFiles.missing("its BrainVision header " + SideFiles.stem(file) + ".vhdr");
      }
      return new BrainVisionReader(file, warnings);
    }
  },

  PERSYST("Persyst", "lay", "dat") {
    @Override
    boolean matches(FileHead head) throws IOException {
      return head.hasExtension("dat") && head.hasBeside("lay");
    }

    @Override
    SignalReader read(Path file, ReadOptions options, Warnings warnings) throws IOException {
      return Persyst.open(file, warnings);
    }
  },

  EEGLAB("EEGLAB", "set", "fdt") {
    @Override
    boolean matches(FileHead head) {
      return head.hasExtension("fdt") || head.startsWith("MATLAB \\d\\.\\d MAT-file");
    }

    @Override
    SignalReader read(Path file, ReadOptions options, Warnings warnings) throws IOException {
      return Eeglab.open(file, warnings);
    }
  },

  XDF("XDF", "xdf", "") {
    @Override
    boolean matches(FileHead head) {
      return head.bytes().startsWith(XdfReader.MAGIC);
    }

    @Override
    SignalReader read(Path file, ReadOptions options, Warnings warnings) throws IOException {
      return new XdfReader(file, options.stream(), options.rateHz(), warnings);
    }
  },

  TEXT("text", "csv|tsv|txt", "") {
    @Override
    boolean matches(FileHead head) {
      return false;
    }

    @Override
    SignalReader read(Path file, ReadOptions options, Warnings warnings) throws IOException {
      try {
        return new TextReader(file, options.rateHz(), warnings);
      } catch (InvalidInputException e) {
        // Text is also what is tried last, and whoever gave such a file did not mean a table.
        if (byExtension(SideFiles.extension(file)).isPresent()
            || TextReader.looksLikeSamples(file)) {
          throw e;
        }
        throw e.about("not an EDF file or another format that Ictus reads, and as a table");
      }
    }
  };

  private static final String LONE_HEADER =
      "(?i)Brain ?Vision.*(Header|Marker) File|\\[(FileInfo|ELECTRODE)]";

  private final String title;
  private final String extensions;
  private final String sideExtensions;

  /**
   * The extensions are separated by bars.
   *
   * @param extensions those of the file by which a folder lists a recording
   * @param sideExtensions those of its other files
   */
  RecordingFormat(String title, String extensions, String sideExtensions) {
    this.title = title;
    this.extensions = extensions;
    this.sideExtensions = sideExtensions;
  }

  /**
   * Goes by a file's first bytes and the files beside it, or else by its extension. What is left is
   * tried as text.
   *
   * @throws InvalidInputException if the file is of a format that is not read, or of none
   */
  static RecordingFormat of(FileHead head) throws IOException {
    for (RecordingFormat format : values()) {
      if (format.matches(head)) {
        return format;
      }
    }
    Optional<RecordingFormat> named = byExtension(SideFiles.extension(head.file()));
    Optional<ForeignFormat> foreign = foreign(head);
    // EEGLAB's reader has its own advice for a .set in HDF5.
    if (foreign.isPresent() && !named.equals(Optional.of(EEGLAB))) {
      throw foreign.get().refusal();
    }
    if (named.equals(Optional.of(NIHON_KOHDEN))) {
      throw new InvalidInputException(
          "a .eeg file without a BrainVision .vhdr beside it, and not Nihon Kohden's; keep or zip it with its side files or, if it is from Natus or Nicolet, export it as EDF");
    }
    if (named.isPresent() && named.get() != TEXT) {
      return named.get();
    }
    if (head.textStartsWith(LONE_HEADER)) {
      throw new InvalidInputException(
          "one file of a BrainVision, Persyst or Nihon Kohden recording, without its extension or its samples; zip it with its side files");
    }
    if (head.isBinary()) {
      throw new InvalidInputException(
          "binary data of no known format; Ictus reads "
              + titles()
              + ", and if this is one file of several, keep or zip it with its side files");
    }
    return TEXT;
  }

  /** Returns the format whose recordings a folder lists by an extension in lower case. */
  static Optional<RecordingFormat> byExtension(String extension) {
    return Stream.of(values()).filter(format -> extension.matches(format.extensions)).findFirst();
  }

  /** Names every format, as in "A, B or C". */
  static String titles() {
    return Stream.of(values())
        .map(format -> format.title)
        .collect(Collectors.joining(", "))
        .replaceFirst(", ([^,]*)$", " or $1");
  }

  /** Opens a file of this format, and warns of each option that the format has no use for. */
  SignalReader open(Path file, ReadOptions options, Warnings warnings) throws IOException {
    if (options.rateHz() != null && this != TEXT && this != XDF) {
      warnings.add("--rate has no effect on this file; it is for text and XDF");
    }
    if (options.stream() != null && this != XDF) {
      warnings.add("--stream has no effect on this file; it is for XDF");
    }
    return read(file, options, warnings);
  }

  /** The extensions of all the files of a recording, main file first; empty if it has only one. */
  List<String> partExtensions() {
    return sideExtensions.isEmpty()
        ? List.of()
        : List.of((extensions + "|" + sideExtensions).split("\\|", -1));
  }

  /** Whether a file's first bytes, or the files beside it, show that it has this format. */
  abstract boolean matches(FileHead head) throws IOException;

  abstract SignalReader read(Path file, ReadOptions options, Warnings warnings) throws IOException;

  /** A table of numbers is read as text under any name. */
  private static Optional<ForeignFormat> foreign(FileHead head) throws IOException {
    Optional<ForeignFormat> found =
        ForeignFormat.bySignature(head).or(() -> ForeignFormat.byName(head.file()));
    if (found.isEmpty()) {
      return head.hasExtension("eeg") ? ForeignFormat.bySideFiles(head) : found;
    }
    return head.isBinary() || !TextReader.looksLikeSamples(head.file()) ? found : Optional.empty();
  }
}
