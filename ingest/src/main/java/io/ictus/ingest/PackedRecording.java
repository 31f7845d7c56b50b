package io.ictus.ingest;

import static java.util.Objects.requireNonNull;

import io.ictus.ingest.archive.Archive;
import io.ictus.ingest.archive.GzipFiles;
import io.ictus.ingest.archive.TemporaryFolder;
import io.ictus.ingest.archive.ZipArchive;
import io.ictus.ingest.binary.SideFiles;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The one recording in a zip file, or in gzipped files. The start of every entry is unpacked first,
 * to find the recording and to refuse what is none, and then the rest of the recording.
 */
final class PackedRecording implements Closeable {
  /** This is enough to tell a table of samples from other text. */
  private static final int START_BYTES = 1 << 19;

  private static final int MAX_NAMED = 10;

  private final Archive archive;
  private final TemporaryFolder folder;

  private PackedRecording(Archive archive) throws IOException {
    this.archive = archive;
    try {
      folder = TemporaryFolder.create();
    } catch (IOException e) {
      archive.close();
      throw e;
    }
  }

  /** Returns empty if neither the file nor one of its side files is packed. */
  static Optional<PackedRecording> of(FileHead head, Warnings warnings) throws IOException {
    if (isZip(head)) {
      return Optional.of(new PackedRecording(new ZipArchive(head.file())));
    }
    List<Path> parts = gzipParts(head.file());
    return isGzip(head) || parts.stream().anyMatch(part -> SideFiles.extension(part).equals("gz"))
        ? Optional.of(new PackedRecording(new GzipFiles(parts, warnings)))
        : Optional.empty();
  }

  /** Spreadsheets and NumPy's archives are zip files too, and have advice of their own. */
  private static boolean isZip(FileHead head) {
    return head.startsWith("PK(\3\4|\5\6)")
        && ForeignFormat.bySignature(head).or(() -> ForeignFormat.byName(head.file())).isEmpty();
  }

  private static boolean isGzip(FileHead head) {
    return head.bytes().startsWith(GzipFiles.MAGIC);
  }

  /**
   * Returns the file, and then its side files. Of a plain and a gzipped one, it takes the plain.
   */
  private static List<Path> gzipParts(Path file) throws IOException {
    String name = GzipFiles.unpackedName(file);
    String extension = SideFiles.extension(name);
    Set<String> others = partExtensions(extension);
    others.remove(extension);
    List<Path> parts = new ArrayList<>(List.of(file));
    List<Path> beside =
        others.isEmpty() ? List.of() : SideFiles.startingWith(file, SideFiles.stem(name));
    for (String other : others) {
      String wanted = SideFiles.stem(name) + "." + other;
      beside.stream()
          .filter(one -> GzipFiles.unpackedName(one).equalsIgnoreCase(wanted))
          .min(Comparator.comparing(one -> SideFiles.name(one).length()))
          .ifPresent(parts::add);
    }
    return parts;
  }

  /** Returns the extensions of the files that may belong with a file, in any format. */
  private static Set<String> partExtensions(String extension) {
    return Stream.of(RecordingFormat.values())
        .map(RecordingFormat::partExtensions)
        .filter(extensions -> extensions.contains(extension))
        .flatMap(List::stream)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Unpacks and opens the recording. Closing the reader closes this, and so does a failure. */
  SignalReader open(ReadOptions options, Warnings warnings) throws IOException {
    SignalReader reader = null;
    try {
      Archive.Entry main = choose();
      // A header may name any file in its folder, and that file must then be whole.
      boolean hasParts = !partExtensions(SideFiles.extension(main.fileName())).isEmpty();
      folder.unpack(
          archive,
          archive.entries().stream()
              .filter(entry -> hasParts ? entry.folder().equals(main.folder()) : entry.equals(main))
              .toList());
      Path file = folder.pathOf(main);
      reader = RecordingFormat.of(FileHead.of(file)).open(file, options, warnings);
      return new UnpackedReader(reader, this);
    } catch (InvalidInputException e) {
      throw withoutTemporaryPath(e);
    } finally {
      if (reader == null) {
        close();
      }
    }
  }

  /**
   * Checks that there is one recording of a known format, without unpacking all of it.
   *
   * @param wanted what a search of a folder asks of the recording's file
   */
  boolean holds(BiPredicate<Path, RecordingFormat> wanted) throws IOException {
    try {
      Path file = folder.pathOf(choose());
      return wanted.test(file, RecordingFormat.of(FileHead.of(file)));
    } catch (InvalidInputException e) {
      throw withoutTemporaryPath(e);
    }
  }

  InvalidInputException withoutTemporaryPath(InvalidInputException e) {
    return new InvalidInputException(folder.withoutPath(String.valueOf(e.getMessage())), e);
  }

  @Override
  public void close() throws IOException {
    try (archive) {
      folder.close();
    }
  }

  private Archive.Entry choose() throws IOException {
    for (Archive.Entry entry : archive.entries()) {
      folder.unpackStart(archive, entry, START_BYTES);
    }
    Archive.Entry main = archive instanceof GzipFiles ? archive.entries().get(0) : onlyRecording();
    FileHead head = FileHead.of(folder.pathOf(main));
    if (isGzip(head) || isZip(head)) {
      throw new InvalidInputException("it holds another archive; unpack the outer one first");
    }
    var unused = RecordingFormat.of(head);
    return main;
  }

  private Archive.Entry onlyRecording() throws IOException {
    Map<Path, Archive.Entry> entries = new LinkedHashMap<>();
    archive.entries().forEach(entry -> entries.put(folder.pathOf(entry), entry));
    List<Path> found = FolderSearch.inArchive(List.copyOf(entries.keySet()));
    if (found.size() == 1) {
      return requireNonNull(entries.get(found.get(0)));
    }
    throw new InvalidInputException(
        found.isEmpty()
            ? "the zip file holds no %s recording%s"
                .formatted(
                    RecordingFormat.titles(),
                    entries.isEmpty() ? "" : ", only " + names(archive.entries()))
            : "the zip file holds %s recordings, %s; unpack it, or zip each on its own"
                .formatted(
                    found.size(),
                    names(found.stream().map(file -> requireNonNull(entries.get(file))).toList())));
  }

  private static String names(List<Archive.Entry> entries) {
    return entries.stream()
            .limit(MAX_NAMED)
            .map(Archive.Entry::name)
            .collect(Collectors.joining(", "))
        + (entries.size() > MAX_NAMED ? " and " + (entries.size() - MAX_NAMED) + " more" : "");
  }
}
