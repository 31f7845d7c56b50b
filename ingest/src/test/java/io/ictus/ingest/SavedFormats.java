package io.ictus.ingest;

import io.ictus.ingest.binary.SideFiles;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Saves the same EEG in the formats that {@link Saved} lacks, and packs files. */
public final class SavedFormats {
  /** A made-up name, which must never come out of a file. */
  public static final String PATIENT = "Quillfeather";

  private SavedFormats() {}

  /** Each layout of Nihon Kohden, Persyst and EEGLAB, sorted by name. */
  public static List<Path> inNativeFormats(Saved eeg, Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    files.add(new SavedNihonKohden(eeg, false, Map.of()).write(folder, "n1100", PATIENT));
    files.add(new SavedNihonKohden(eeg, true, Map.of()).write(folder, "n1200", PATIENT));
    files.add(new SavedPersyst(eeg, false, "").write(folder, "p16", PATIENT));
    files.add(new SavedPersyst(eeg, true, "").write(folder, "p32", PATIENT));
    for (int n = 0; n < 8; n++) {
      files.add(new SavedEeglab(eeg, n % 2 == 1, n / 2 % 2 == 1, n >= 4).write(folder, "s" + n));
    }
    return files;
  }

  /** Returns a recording's files, which are those beside it with the same base name. */
  public static List<Path> partsOf(Path recording) throws IOException {
    return SideFiles.startingWith(recording, SideFiles.stem(recording) + ".");
  }

  /** Gzips each of a recording's files into another folder, and returns the main one. */
  public static Path gzip(Path recording, Path folder) throws IOException {
    for (Path part : partsOf(recording)) {
      try (OutputStream out =
          new GZIPOutputStream(Files.newOutputStream(folder.resolve(part.getFileName() + ".gz")))) {
        Files.copy(part, out);
      }
    }
    return folder.resolve(recording.getFileName() + ".gz");
  }

  /** Zips a recording's files into another folder, in a subfolder and as macOS does. */
  public static Path zip(Path recording, Path folder) throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    for (Path part : partsOf(recording)) {
      entries.put("ward/bed 3/" + part.getFileName(), Files.readAllBytes(part));
      entries.put("__MACOSX/ward/bed 3/._" + part.getFileName(), new byte[] {0, 5, 22, 7});
    }
    return zip(folder.resolve(SideFiles.stem(recording) + ".zip"), entries);
  }

  public static Path zip(Path file, Map<String, byte[]> entries) throws IOException {
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue());
      }
    }
    return file;
  }
}
