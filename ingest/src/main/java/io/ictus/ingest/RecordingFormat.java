package io.ictus.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.ingest.brainvision.BrainVisionReader;
import io.ictus.ingest.edf.EdfFile;
import io.ictus.ingest.lsl.XdfReader;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.text.TextReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The formats of recordings: how each is recognised, and what reads it. */
enum RecordingFormat {
  EDF("EDF, BDF", "edf|bdf") {
    /** A table can also start with a zero and spaces. */
    @Override
    boolean hasSignature(Path file, String head) {
      return !TEXT.hasExtension(file) && Set.of("0       ", "\u00ffBIOSEMI").contains(head);
    }

    @Override
    SignalReader open(Path file, ReadOptions options, Warnings warnings) throws IOException {
      return EdfFile.open(file, warnings);
    }
  },

  BRAINVISION("BrainVision", "vhdr|vmrk|eeg") {
    /** Any of the three files opens the recording, and a folder lists it once, by its header. */
    @Override
    boolean isListed(Path file) {
      return endsIn(file, "vhdr");
    }

    @Override
    SignalReader open(Path file, ReadOptions options, Warnings warnings) throws IOException {
      return new BrainVisionReader(file, warnings);
    }
  },

  XDF("XDF", "xdf") {
    @Override
    boolean hasSignature(Path file, String head) {
      return head.startsWith(XdfReader.MAGIC);
    }

    @Override
    SignalReader open(Path file, ReadOptions options, Warnings warnings) throws IOException {
      return new XdfReader(file, options.stream(), options.rateHz(), warnings);
    }
  },

  TEXT("text", "csv|tsv|txt") {
    @Override
    boolean isListed(Path file) {
      return hasExtension(file)
          && !file.toString().endsWith("_events.tsv")
          && TextReader.looksLikeSamples(file);
    }

    @Override
    SignalReader open(Path file, ReadOptions options, Warnings warnings) throws IOException {
      return new TextReader(file, options.rateHz(), warnings);
    }
  };

  private static final int HEAD_BYTES = 8;

  private final String title;
  private final String extensions;

  /** The extensions are alternatives of a regular expression. */
  RecordingFormat(String title, String extensions) {
    this.title = title;
    this.extensions = extensions;
  }

  /** Goes by a file's first bytes, or else by its extension. What is left is tried as text. */
  static RecordingFormat of(Path file) throws IOException {
    String head;
    try (InputStream in = Files.newInputStream(file)) {
      head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
    }
    return Stream.concat(
            Stream.of(values()).filter(format -> format.hasSignature(file, head)),
            Stream.of(values()).filter(format -> format.hasExtension(file)))
        .findFirst()
        .orElse(TEXT);
  }

  /** Names every format, as in "A, B or C". */
  static String titles() {
    return Stream.of(values())
        .map(format -> format.title)
        .collect(Collectors.joining(", "))
        .replaceFirst(", ([^,]*)$", " or $1");
  }

  abstract SignalReader open(Path file, ReadOptions options, Warnings warnings) throws IOException;

  /** Whether a file's first bytes, one to a character, prove that it has this format. */
  boolean hasSignature(Path file, String head) {
    return false;
  }

  /** Whether a search of a folder takes the file for a recording of this format. */
  boolean isListed(Path file) {
    return hasExtension(file);
  }

  boolean hasExtension(Path file) {
    return endsIn(file, extensions);
  }

  private static boolean endsIn(Path file, String extensions) {
    return file.toString().matches("(?is).*\\.(" + extensions + ")");
  }
}
