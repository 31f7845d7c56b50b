package io.ictus.ingest.edf;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Follows a recorder from file to file, in a folder or under one name. It reads one session at a
 * time: {@link #next} returns empty before a file that may be another patient's, and from then on
 * this reader describes and reads the new session.
 *
 * <p>One thread at a time uses it.
 */
@API(status = INTERNAL)
public final class EdfFollower implements SignalReader {
  private static final double SILENCE_NOTE_SECONDS = 5;
  private static final int MAX_REMEMBERED_NOTES = 1000;

  private final Path path;
  private final Warnings warnings;
  private final Consumer<String> notes;
  private final PollClock clock;
  private final Set<String> noted = new HashSet<>();
  private final @Nullable RecorderFolder folder;
  private final NextFile nextFile;

  /** The session's files that may not be spooled yet, by the second at which each begins. */
  private NavigableMap<Double, List<String>> places = new ConcurrentSkipListMap<>();

  private Consumer<SignalReader> check = file -> {};
  private double burstSeconds = 1;
  private @Nullable GrowingEdf current;
  private NextFile.@Nullable Found found;
  private @Nullable Block unread;
  private double readAt;

  /** The session's time at the end of the last block, or at the next one after a move. */
  private double seconds;

  /** The session's time minus the file's. NaN until a block of the file has been read. */
  private double shift = Double.NaN;

  /**
   * Opens a file, or the newest file of a folder if there is one.
   *
   * @param fromStart whether to read what the first file holds already
   * @param notes receives lines for the user, on whichever thread reads
   */
  public EdfFollower(Path path, boolean fromStart, Warnings warnings, Consumer<String> notes)
      throws IOException {
    this(path, fromStart, warnings, notes, PollClock.SYSTEM);
  }

  EdfFollower(
      Path path, boolean fromStart, Warnings warnings, Consumer<String> notes, PollClock clock)
      throws IOException {
    this.path = path;
    this.warnings = warnings;
    this.notes = notes;
    this.clock = clock;
    folder =
        Files.isDirectory(path) ? new RecorderFolder(path, fromStart, clock, this::noteOnce) : null;
    nextFile = new NextFile(folder, warnings, clock, this::noteOnce);
    if (folder == null) {
      begin(new GrowingEdf(path, fromStart, warnings, clock), 0);
    } else {
      var unused = hasFile();
    }
  }

  /** Looks for a first file. Until this or {@link #returnTo} is true, there is nothing to read. */
  public boolean hasFile() throws IOException {
    FolderEntry newest = current == null && folder != null ? folder.newest().orElse(null) : null;
    if (newest != null) {
      begin(new GrowingEdf(newest.path, newest.firstRecord == 0, warnings, clock), 0);
    }
    return current != null;
  }

  /** Sets the test of each later file, which throws {@link InvalidInputException} to refuse it. */
  public void checkFilesWith(Consumer<SignalReader> newCheck) {
    check = newCheck;
  }

  /** Says how much the recorder writes at a time, so that its pauses are not taken for a move. */
  public void expectBursts(double newBurstSeconds) {
    burstSeconds = newBurstSeconds;
  }

  /**
   * Returns a function for the present session. For one of its seconds, it gives strings with which
   * {@link #returnTo} reads the session again from that second or earlier. Another thread may call
   * it, with seconds that never fall.
   */
  public DoubleFunction<List<String>> places() {
    NavigableMap<Double, List<String>> ofSession = places;
    return second -> {
      var place = requireNonNull(ofSession.floorEntry(second));
      ofSession.headMap(place.getKey()).clear();
      return place.getValue();
    };
  }

  /**
   * Goes back to an interrupted session. Call it before reading anything. Returns false, and
   * changes nothing, if that session's file is gone, or {@code suits} refuses it.
   */
  public boolean returnTo(List<String> place, Predicate<SignalReader> suits) throws IOException {
    Path absolute = path.toAbsolutePath();
    String prefix = folder == null ? absolute + " " : absolute.toString();
    String offset = place.size() > 1 ? place.get(1) : "0";
    if (place.isEmpty()
        || !place.get(0).startsWith(prefix)
        || !offset.matches("\\d{1,12}(\\.\\d+(E-?\\d)?)?")) {
      return false;
    }
    List<Path> files = new ArrayList<>(folder == null ? List.of(path) : List.of());
    files.addAll(
        RecorderFolder.filesIn(folder == null ? requireNonNull(absolute.getParent()) : path));
    for (Path name : files) {
      GrowingEdf file =
          GrowingEdf.at(place.get(0), name, folder == null ? path : name, warnings, clock);
      if (file != null && suits.test(file)) {
        if (folder != null) {
          folder.resumeAt(file);
        }
        close();
        begin(file, Double.parseDouble(offset));
        return true;
      } else if (file != null) {
        file.close();
      }
    }
    return false;
  }

  /** The file or folder that is followed. */
  public Path path() {
    return path;
  }

  /** The file that is being read. */
  public Path file() {
    return current().path();
  }

  public double recordSeconds() {
    return current().recordSeconds();
  }

  @Override
  public List<Signal> signals() {
    return current().signals();
  }

  @Override
  public double durationSeconds() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public Origin origin() {
    return current().origin();
  }

  /** The recorder's time at the session's first sample. It is known once a block has been read. */
  @Override
  public Optional<LocalDateTime> start() {
    return current()
        .start()
        .filter(start -> !Double.isNaN(shift))
        .map(start -> start.minus(Math.round(shift * 1e6), ChronoUnit.MICROS));
  }

  @Override
  public Optional<Block> next() throws IOException {
    while (true) {
      if (folder != null) {
        folder.look(current);
      }
      Block block =
          unread != null ? unread : current().poll(found != null && !found.repeats()).orElse(null);
      unread = null;
      if (block != null) {
        shift = Double.isNaN(shift) ? seconds - block.onsetSeconds() : shift;
        seconds = block.onsetSeconds() + shift + recordSeconds();
        readAt = clock.seconds();
        return Optional.of(block.shifted(shift));
      }
      if (found != null) {
        if (!moveTo(found)) {
          return Optional.empty();
        }
        continue;
      }
      double burst = Math.max(burstSeconds, recordSeconds());
      found = nextFile.find(current(), readAt, burst, check).orElse(null);
      if (found == null) {
        if (clock.seconds() - readAt > burst + SILENCE_NOTE_SECONDS) {
          noteOnce(
              "No new record in %s after record %s.".formatted(file(), current().nextRecord()));
        }
        clock.awaitNextPoll();
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (nextFile;
        GrowingEdf file = current;
        GrowingEdf later = found == null ? null : found.file()) {
      found = null;
    }
  }

  private void begin(GrowingEdf file, double second) throws IOException {
    current = file;
    seconds = second;
    readAt = clock.seconds();
    places.clear();
    places.put(0.0, second == 0 ? List.of(file.place()) : List.of(file.place(), "" + second));
    if (folder != null) {
      folder.follow(file, null, false);
    }
  }

  /** Makes a file the current one, and returns whether it continues the session. */
  private boolean moveTo(NextFile.Found next) throws IOException {
    try (GrowingEdf left = current()) {
      GrowingEdf file = next.file();
      Optional<String> reason = breakBetween(left, next);
      if (reason.isPresent()) {
        notes.accept("%s starts a new session: %s.".formatted(file.path(), reason.get()));
        places = new ConcurrentSkipListMap<>();
        seconds = 0;
      } else if (!next.repeats()) {
        double pause =
            seconds == 0 ? 0 : file.part().pauseAfter(left.part()) + next.block().onsetSeconds();
        notes.accept(
            "Moving on to %s%s."
                .formatted(
                    file.path(), pause > 0 ? " after a gap of " + Math.round(pause) + " s" : ""));
        seconds += pause;
      } else if (!Double.isNaN(shift)) {
        seconds = next.block().onsetSeconds() + shift;
      }
      places.put(seconds, List.of(next.place(), "" + seconds));
      if (folder != null) {
        folder.follow(file, left, reason.isEmpty());
      }
      current = file;
      unread = next.block();
      found = null;
      shift = Double.NaN;
      return reason.isEmpty();
    }
  }

  private static Optional<String> breakBetween(GrowingEdf left, NextFile.Found next)
      throws IOException {
    GrowingEdf file = next.file();
    if (file.origin() != left.origin()) {
      return Optional.of("only one of the two files is simulated");
    }
    if (!next.repeats()) {
      return file.part().breakAfter(left.part());
    }
    return file.hasStartAndPatientOf(left) && file.signals().equals(left.signals())
        ? Optional.empty()
        : Optional.of("its header has another patient, start or channels than before");
  }

  private GrowingEdf current() {
    return requireNonNull(current, "there is no file yet");
  }

  private void noteOnce(String note) {
    if (noted.size() == MAX_REMEMBERED_NOTES) {
      noted.clear();
    }
    if (noted.add(note)) {
      notes.accept(note);
    }
  }
}
