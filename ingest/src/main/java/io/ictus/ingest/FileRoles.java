package io.ictus.ingest;

import io.ictus.ingest.archive.GzipFiles;
import io.ictus.ingest.binary.SideFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells by their names which of a folder's files are recordings, and which belong to one. */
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

  private final Set<String> paths;

  FileRoles(List<Path> files) {
    paths = files.stream().map(file -> key(file, SideFiles.name(file))).collect(Collectors.toSet());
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
    return RecordingFormat.byExtension(extension)
        .map(format -> format == RecordingFormat.TEXT ? Role.TABLE : Role.RECORDING)
        .orElse(gzipped || extension.equals("zip") ? Role.ARCHIVE : Role.OTHER);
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
