package io.ictus.ingest;

import io.ictus.ingest.archive.GzipFiles;
import io.ictus.ingest.binary.SideFiles;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Tells by their names and by BrainVision's headers which of a folder's files are recordings, and
 * which belong to one.
 */
final class FileRoles {
  enum Role {
    /** The file by which a recording is listed, plain or gzipped. */
    RECORDING,
    /** A file that is a recording if it holds a long table of numbers. */
    TABLE,
    /** A zip or gzip file whose name does not say what it holds. */
    ARCHIVE,
    /** A side file of a recording that is there, or a BIDS sidecar. */
    SIDE_FILE,
    /** A gzipped file whose plain form lies beside it. */
    COPY,
    OTHER
  }

  private static final Pattern SIDECAR =
      Pattern.compile(
          ".*\\.json|(.*_)?(events|channels|electrodes|scans|sessions)\\.tsv|participants\\.tsv"
              + "|sub-.*_(physio|stim)\\.tsv|(readme|changes|license)(\\.(md|rst|txt))?");

  /** Nihon Kohden's recorders write these too, and Ictus needs nothing from them. */
  private static final Pattern UNREAD_SIDE_EXTENSION =
      Pattern.compile("11d|bfs|cmt|cn[123]|eg2|egf|evt|ptn|sld|trd|vf2");

  private static final Pattern DATA_FILE = Pattern.compile("(?i)\\s*DataFile\\s*=(.*)");

  private final Set<String> paths;
  private final Set<String> dataFiles = new HashSet<>();

  FileRoles(List<Path> files) {
    paths = files.stream().map(file -> key(file, SideFiles.name(file))).collect(Collectors.toSet());
    files.stream()
        .filter(file -> SideFiles.extension(file).equals("vhdr") && Files.isRegularFile(file))
        .forEach(this::addDataFile);
  }

  Role of(Path file) {
    String name = GzipFiles.unpackedName(file).toLowerCase(Locale.ROOT);
    String extension = SideFiles.extension(name);
    boolean gzipped = !name.equalsIgnoreCase(SideFiles.name(file));
    if (SIDECAR.matcher(name).matches() || hasMainFile(file, SideFiles.stem(name), extension)) {
      return Role.SIDE_FILE;
    }
    if (gzipped && paths.contains(key(file, name))) {
      return Role.COPY;
    }
    Role role =
        RecordingFormat.byExtension(extension)
            .map(format -> format == RecordingFormat.TEXT ? Role.TABLE : Role.RECORDING)
            .orElse(gzipped || extension.equals("zip") ? Role.ARCHIVE : Role.OTHER);
    return (role == Role.TABLE || role == Role.OTHER) && dataFiles.contains(key(file, name))
        ? Role.SIDE_FILE
        : role;
  }

  /** A BrainVision header may keep its samples under any name, such as that of a table. */
  private void addDataFile(Path header) {
    try {
      for (String line : TextFile.lines(header)) {
        Matcher entry = DATA_FILE.matcher(line);
        if (entry.matches()) {
          String path = entry.group(1).strip().replace('\\', '/');
          String name = path.substring(path.lastIndexOf('/') + 1);
          dataFiles.add(key(header, name.replace("$b", SideFiles.stem(header))));
          return;
        }
      }
    } catch (IOException | InvalidInputException e) {
      // Opening the header will report the error.
    }
  }

  private boolean hasMainFile(Path file, String stem, String extension) {
    for (RecordingFormat format : RecordingFormat.values()) {
      List<String> parts = format.partExtensions();
      if (parts.indexOf(extension) > 0
          || (format == RecordingFormat.NIHON_KOHDEN
              && UNREAD_SIDE_EXTENSION.matcher(extension).matches())) {
        String main = key(file, stem + "." + parts.get(0));
        if (paths.contains(main) || paths.contains(main + ".gz")) {
          return true;
        }
      }
    }
    return false;
  }

  private static String key(Path file, String name) {
    return file.getParent() + "/" + name.toLowerCase(Locale.ROOT);
  }
}
