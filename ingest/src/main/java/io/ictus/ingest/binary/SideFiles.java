package io.ictus.ingest.binary;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Finds the other files of a recording. They are looked for only in the recording's own folder, by
 * name and in any letter case, so no header can lead to a file elsewhere.
 */
@API(status = INTERNAL)
public final class SideFiles {
  private SideFiles() {}

  public static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  public static String stem(Path file) {
    return stem(name(file));
  }

  /** Returns a name without its last extension. */
  public static String stem(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? name : name.substring(0, dot);
  }

  public static String extension(Path file) {
    return extension(name(file));
  }

  /** Returns the last extension in lower case and without its dot, or "" if there is none. */
  public static String extension(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  /** Finds the file that differs only in its extension, which is given without a dot. */
  public static Optional<Path> withExtension(Path file, String extension) throws IOException {
    return extension(file).equalsIgnoreCase(extension)
        ? Optional.of(file)
        : named(file, stem(file) + "." + extension);
  }

  /** Lists the files in the same folder as another whose names have a prefix. */
  public static List<Path> startingWith(Path file, String prefix) throws IOException {
    try (Stream<Path> all = Files.list(requireNonNull(file.toAbsolutePath().getParent()))) {
      return all.filter(one -> name(one).regionMatches(true, 0, prefix, 0, prefix.length()))
          .filter(Files::isRegularFile)
          .map(one -> file.resolveSibling(one.getFileName()))
          .sorted()
          .toList();
    }
  }

  /**
   * Finds the file of samples that a header names, or else the one that is named like the header,
   * since files are often renamed. No message repeats the stated path, which may name the patient.
   */
  public static Path samples(Path header, String statedPath, String extension, Warnings warnings)
      throws IOException {
    String statedName =
        statedPath.substring(
            1 + Math.max(statedPath.lastIndexOf('/'), statedPath.lastIndexOf('\\')));
    Optional<Path> stated = named(header, statedName).filter(file -> !file.equals(header));
    Optional<Path> sameStem = withExtension(header, extension);
    if (stated.isEmpty() && sameStem.isEmpty()) {
      throw missing("its ." + extension + " file of samples");
    }
    if (sameStem.isPresent() && !sameStem.equals(stated) && !statedName.isEmpty()) {
      // Files are often named after the patient, and an upload's warnings are stored.
      warnings.add(
          stated.isEmpty()
              ? "the file of samples that it names is not there, so the one of its own name is read"
              : "it names another file as its samples, so that is read and the one of its own name is not");
    }
    return stated.or(() -> sameStem).orElseThrow();
  }

  /** Returns the refusal of a recording that lacks one of its files. */
  public static InvalidInputException missing(String what) {
    return new InvalidInputException(
        what
            + " is not beside it; keep a recording's files in one folder, or zip it with its side files");
  }

  /** Prefers the exact letter case. */
  private static Optional<Path> named(Path file, String name) throws IOException {
    return startingWith(file, name).stream()
        .filter(one -> name(one).equalsIgnoreCase(name))
        .max(Comparator.comparing(one -> name(one).equals(name)));
  }
}
