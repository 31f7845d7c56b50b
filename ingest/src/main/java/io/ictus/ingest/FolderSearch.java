package io.ictus.ingest;

import io.ictus.ingest.FileRoles.Role;
import io.ictus.ingest.archive.GzipFiles;
import io.ictus.ingest.binary.SideFiles;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.text.TextReader;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Finds the recordings among the files of a folder or an archive. */
final class FolderSearch {
  private static final int MAX_UNREAD_NAMED = 100;
  private static final int MAX_OTHERS_NAMED = 20;

  private final List<Path> recordings = new ArrayList<>();

  /** Notes on what may be EEG. They have a limit of their own, so other files cannot hide them. */
  private final List<String> unread = new ArrayList<>();

  private final List<String> others = new ArrayList<>();

  private FolderSearch() {}

  static List<Path> find(Path folder, Predicate<Path> ignored, Consumer<String> passedOver)
      throws IOException {
    FolderSearch search = new FolderSearch();
    List<Path> files = search.list(folder);
    FileRoles roles = new FileRoles(files);
    for (Path file : files) {
      if (!ignored.test(file)) {
        search.add(file, roles.of(file));
      }
    }
    report(search.unread, MAX_UNREAD_NAMED, "files that may be recordings", folder, passedOver);
    report(search.others, MAX_OTHERS_NAMED, "files", folder, passedOver);
    return List.copyOf(search.recordings);
  }

  /**
   * Returns the recordings among an archive's files. If there is none, it returns one file whose
   * own refusal will say more than that, or else the only file, which may be a recording by another
   * name.
   */
  static List<Path> inArchive(List<Path> files) throws IOException {
    FileRoles roles = new FileRoles(files);
    List<Path> found = new ArrayList<>();
    for (Path file : files) {
      if (isRecordingInArchive(file, roles.of(file)) && !Hypnograms.isOne(file)) {
        found.add(file);
      }
    }
    if (!found.isEmpty()) {
      return found;
    }
    List<Path> rest = files.stream().filter(file -> roles.of(file) != Role.SIDE_FILE).toList();
    return rest.size() == 1
        ? rest
        : rest.stream()
            .filter(
                file ->
                    Set.of(Role.ARCHIVE, Role.RECORDING).contains(roles.of(file))
                        || ForeignFormat.byName(file).isPresent())
            .limit(1)
            .toList();
  }

  /** A .eeg file may hold the samples of a BrainVision header that has another name. */
  private static boolean isRecordingInArchive(Path file, Role role) throws IOException {
    return role == Role.RECORDING
        ? !SideFiles.extension(file).equals("eeg")
            || RecordingFormat.NIHON_KOHDEN.matches(FileHead.of(file))
        : role == Role.TABLE && TextReader.looksLikeSamples(file);
  }

  private List<Path> list(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    Files.walkFileTree(
        folder,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
            // These formats keep one recording as a folder.
            if (SideFiles.extension(inner).matches("mff|mefd")) {
              unread.add(note(inner, ForeignFormat.byName(inner).orElseThrow().reason()));
              return FileVisitResult.SKIP_SUBTREE;
            }
            return !inner.equals(folder) && isHidden(inner)
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (!isHidden(file)) {
              files.add(file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            if (e instanceof FileSystemLoopException) {
              others.add(note(file, "it links to a folder above it"));
            } else if (file.equals(folder) || !isHidden(file)) {
              throw e;
            }
            return FileVisitResult.CONTINUE;
          }
        });
    Collections.sort(files);
    return files;
  }

  private static boolean isHidden(Path file) {
    return SideFiles.name(file).startsWith(".") || SideFiles.name(file).equals("__MACOSX");
  }

  private void add(Path file, Role role) {
    try {
      switch (role) {
        case SIDE_FILE -> {}
        case COPY -> others.add(note(file, "its unpacked form lies beside it"));
        case OTHER -> addOther(file);
        case RECORDING, TABLE, ARCHIVE -> {
          if (Hypnograms.isOne(file)) {
            others.add(note(file, Hypnograms.REASON));
          } else if (!Files.isRegularFile(file) || isRecording(file, role)) {
            recordings.add(file);
          } else {
            others.add(note(file, "it does not start with 100 rows of numbers"));
          }
        }
      }
    } catch (InvalidInputException e) {
      unread.add(note(file, String.valueOf(e.getMessage())));
    } catch (IOException e) {
      if (role == Role.OTHER) {
        others.add(note(file, "it cannot be read"));
      } else {
        // Opening it will report the error.
        recordings.add(file);
      }
    }
  }

  /**
   * A file named as EDF, BrainVision or XDF is always taken, so damage in one is an error. The
   * other extensions are shared by files that Ictus cannot read, so those are tried first.
   */
  private static boolean isRecording(Path file, Role role) throws IOException {
    if (SideFiles.extension(GzipFiles.unpackedName(file)).matches("edf|bdf|vhdr|xdf")) {
      return true;
    }
    FileHead head = FileHead.of(file);
    Optional<PackedRecording> packed = PackedRecording.of(head, new Warnings());
    if (packed.isPresent()) {
      try (PackedRecording archive = packed.get()) {
        return archive.holds(FolderSearch::isPackedRecording);
      }
    }
    if (role == Role.RECORDING) {
      RecordingFormat.of(head).open(file, ReadOptions.NONE, new Warnings()).close();
      return true;
    }
    if (role == Role.ARCHIVE) {
      throw new InvalidInputException("it is named as an archive, but does not start as one");
    }
    return TextReader.looksLikeSamples(file);
  }

  /** A packed file counts only under a name by which it would count unpacked. */
  private static boolean isPackedRecording(Path file, RecordingFormat format) {
    if (RecordingFormat.byExtension(SideFiles.extension(file)).isEmpty()) {
      throw ForeignFormat.byName(file)
          .map(ForeignFormat::refusal)
          .orElse(new InvalidInputException("what it holds is not named as a recording"));
    }
    if (Hypnograms.isOne(file)) {
      throw new InvalidInputException(Hypnograms.REASON);
    }
    return format != RecordingFormat.TEXT || TextReader.looksLikeSamples(file);
  }

  private void addOther(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      others.add(note(file, "it is not a regular file"));
      return;
    }
    FileHead head = FileHead.of(file);
    Optional<ForeignFormat> foreign =
        ForeignFormat.byName(file).or(() -> ForeignFormat.bySignature(head));
    if (foreign.isPresent()) {
      unread.add(note(file, foreign.get().reason()));
    } else if (head.hasExtension("vmrk|fdt|21e|pnt")
        || (head.hasExtension("dat") && head.isBinary())) {
      unread.add(note(file, "no header or recording of the same name lies beside it"));
    } else if (RecordingFormat.EDF.matches(head) || RecordingFormat.XDF.matches(head)) {
      unread.add(
          note(file, "it starts as a recording does but is not named as one; open it by name"));
    } else {
      others.add(note(file, "it is not named as a recording"));
    }
  }

  private static String note(Path file, String reason) {
    return file + " is passed over: " + reason;
  }

  private static void report(
      List<String> notes, int most, String what, Path folder, Consumer<String> passedOver) {
    notes.stream().limit(most).forEach(passedOver);
    if (notes.size() > most) {
      passedOver.accept(
          "%s more %s in %s are passed over".formatted(notes.size() - most, what, folder));
    }
  }
}
