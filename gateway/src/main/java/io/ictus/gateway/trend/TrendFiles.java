package io.ictus.gateway.trend;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.gateway.trend.HourFile.Place;
import io.ictus.schemas.state.TrendStep;
import io.ictus.signal.trend.Step;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A folder for each session, with a file for each of its hours. Any thread may read; one thread
 * does all the rest.
 */
final class TrendFiles {
  /** A session's folder has this many hexadecimal digits of a hash, since an id may be any text. */
  private static final int NAME_LENGTH = 32;

  private record Hour(String session, long hour) {}

  private static final class Additions {
    final List<TrendStep> steps = new ArrayList<>();
    Place newest = new Place(0, 0);
  }

  private final Path root;
  private final Map<Hour, Additions> unwritten = new HashMap<>();
  private final Set<Path> unsynced = new HashSet<>();

  /** It keeps a reader from seeing half a slot. */
  private final Object lock = new Object();

  TrendFiles(Path root) {
    this.root = root;
  }

  /** Holds a record until {@link #write}. One that does not end where steps do is ignored. */
  void add(TrendStep step, Place place) {
    if (step.getEndSecond() > 0 && step.getEndSecond() % Step.SECONDS == 0) {
      Additions hour =
          unwritten.computeIfAbsent(
              new Hour(step.getSession(), HourFile.hourOf(step)), key -> new Additions());
      hour.steps.add(step);
      hour.newest = place;
    }
  }

  /** Forgets the records that it held, even if it fails. */
  void write() throws IOException {
    try {
      for (Map.Entry<Hour, Additions> entry : unwritten.entrySet()) {
        Path folder = folderOf(entry.getKey().session());
        long hour = entry.getKey().hour();
        HourFile file = new HourFile(folder.resolve(Long.toString(hour)), hour);
        if (unsynced.add(file.path())) {
          Files.createDirectories(folder);
        }
        synchronized (lock) {
          file.merge(entry.getValue().steps, entry.getValue().newest);
        }
      }
    } finally {
      unwritten.clear();
    }
  }

  /** Forgets what was not synced, before its records are read again. */
  void reset() {
    unwritten.clear();
    unsynced.clear();
  }

  int unsyncedFiles() {
    return unsynced.size();
  }

  /** Makes all that was written survive a loss of power. */
  void sync() throws IOException {
    for (Path path : unsynced) {
      try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
        file.getFD().sync();
      }
    }
    unsynced.clear();
  }

  /** Visits, in no order, the stored steps that overlap a span of a session. */
  void read(String session, long fromSecond, long toSecond, HourFile.Visitor visitor)
      throws IOException {
    for (HourFile file : hoursIn(folderOf(session))) {
      long start = file.hour() * HourFile.SECONDS;
      if (start < toSecond && start + HourFile.SECONDS > fromSecond) {
        HourFile.Slots slots;
        try {
          synchronized (lock) {
            slots = file.read(fromSecond, toSecond);
          }
        } catch (FileNotFoundException e) {
          if (Files.exists(file.path())) {
            throw e;
          }
          continue;
        }
        slots.forEach(visitor);
      }
    }
  }

  /** Deletes each file whose newest record has gone from Kafka, and the folders left empty. */
  void deleteIf(Predicate<Place> gone) throws IOException {
    for (Path folder : list(root, "[0-9a-f]{" + NAME_LENGTH + "}")) {
      for (HourFile file : hoursIn(folder)) {
        if (file.newest().map(gone::test).orElse(true)) {
          Files.delete(file.path());
          unsynced.remove(file.path());
        }
      }
      if (list(folder, ".*").isEmpty()) {
        Files.delete(folder);
      }
    }
  }

  private static List<HourFile> hoursIn(Path folder) throws IOException {
    return list(folder, "\\d{1,16}").stream()
        .map(path -> new HourFile(path, Long.parseLong(path.getFileName().toString())))
        .toList();
  }

  private static List<Path> list(Path folder, String pattern) throws IOException {
    Predicate<String> wanted = Pattern.compile(pattern).asMatchPredicate();
    try (Stream<Path> paths = Files.list(folder)) {
      return paths.filter(path -> wanted.test(path.getFileName().toString())).sorted().toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  private Path folderOf(String session) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(session.getBytes(UTF_8));
      return root.resolve(HexFormat.of().formatHex(hash, 0, NAME_LENGTH / 2));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
  }
}
