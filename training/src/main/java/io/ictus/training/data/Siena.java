package io.ictus.training.data;

import static java.util.Objects.requireNonNull;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The Siena Scalp EEG database: a folder for each patient, with a list of seizures by time of day.
 * The lists are free text, so this reader tolerates some typing errors, and warns when it corrects
 * a time.
 */
record Siena(Consumer<String> warnings) implements Layout {
  private static final int HOUR = 3600;
  private static final int DAY = 24 * HOUR;
  private static final Pattern FIELD =
      Pattern.compile(
          "(?i)\\s*(file name|registration start time|(?:seizure )?(?:start|end) time)\\s*:(.*)");
  private static final Pattern CLOCK =
      Pattern.compile("([01]?\\d|2[0-3])[.:]([0-5]\\d)[.:]([0-5]\\d)(?!\\d)");

  /** A seizure, in seconds after midnight. */
  private record Seizure(String file, int registration, int start, int end) {}

  @Override
  public Optional<Labels> labelsOf(Path file, double seconds) throws IOException {
    Path folder = requireNonNull(file.getParent());
    Optional<Path> list = Layout.find(folder, "Seizures-list-.*\\.txt");
    if (list.isEmpty()) {
      return Optional.empty();
    }
    String name = normalise(Recordings.baseName(file) + ".edf");
    List<Span> seizures =
        read(list.get()).stream()
            .filter(entry -> entry.file().equals(name))
            .map(entry -> toSpan(entry, file, seconds))
            .toList();
    if (seizures.isEmpty()) {
      throw new InvalidInputException(
          list.get()
              + " lists no seizure in "
              + file.getFileName()
              + ", though every file of this database has one");
    }
    return Optional.of(new Labels(folder, String.valueOf(folder.getFileName()), seizures, false));
  }

  private Span toSpan(Seizure entry, Path file, double seconds) {
    int onset = Math.floorMod(entry.start() - entry.registration(), DAY);
    int length = Math.floorMod(entry.end() - entry.start(), DAY);
    if (onset + length > seconds && length > HOUR) {
      length %= HOUR;
      warnings.accept(
          file
              + ": a seizure is listed as ending after the recording; its hour is taken as mistyped, and its length as "
              + length
              + " s");
    }
    return new Span(onset, onset + length);
  }

  /**
   * Parses a seizure list. An entry that gives no file name or registration time takes them from
   * the entry before it.
   */
  private static List<Seizure> read(Path list) throws IOException {
    List<Seizure> entries = new ArrayList<>();
    String file = "";
    int registration = -1;
    int start = -1;
    for (String line : TextFile.lines(list)) {
      Matcher field = FIELD.matcher(line);
      String key = field.matches() ? field.group(1).toLowerCase(Locale.ROOT) : "";
      if (key.equals("file name")) {
        String next = normalise(field.group(2));
        registration = next.equals(file) ? registration : -1;
        file = next;
      } else if (key.startsWith("registration")) {
        registration = clock(list, field.group(2));
      } else if (key.endsWith("start time") && start < 0) {
        start = clock(list, field.group(2));
      } else if (key.endsWith("end time") && start >= 0 && registration >= 0) {
        entries.add(new Seizure(file, registration, start, clock(list, field.group(2))));
        start = -1;
      } else if (!key.isEmpty()) {
        throw new InvalidInputException(
            list
                + ": \""
                + line.strip()
                + "\" is out of order; each seizure needs a file, its registration's start, and a start and an end");
      }
    }
    if (start >= 0) {
      throw new InvalidInputException(list + ": the last seizure has no end time");
    }
    return entries;
  }

  /** Parses the time at the start of the text, as seconds after midnight. */
  private static int clock(Path list, String text) {
    Matcher time = CLOCK.matcher(text.replace(" ", "").strip());
    if (!time.lookingAt()) {
      throw new InvalidInputException(
          list + ": \"" + text.strip() + "\" is not a time such as 19.58.36");
    }
    return Integer.parseInt(time.group(1)) * HOUR
        + Integer.parseInt(time.group(2)) * 60
        + Integer.parseInt(time.group(3));
  }

  /**
   * Corrects known errors in the lists' file names: the letter O becomes zero, and a name without a
   * file number gets the number 1.
   */
  private static String normalise(String fileName) {
    return fileName
        .strip()
        .toUpperCase(Locale.ROOT)
        .replace('O', '0')
        .replaceFirst("^(PN\\d+)-?\\.EDF$", "$1-1.EDF");
  }
}
