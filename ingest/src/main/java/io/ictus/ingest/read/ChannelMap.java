package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * Renames or leaves out channels of a recording, for example to give numbered channels their 10-20
 * names. An entry that matches no channel causes a warning when the recording is opened.
 *
 * <p>It is immutable.
 *
 * @param names the new label of each channel, or "-" to leave the channel out. A key is the
 *     channel's present label, in any case, or its number, counted from 1. A label takes precedence
 *     over a number. Channels without an entry keep their labels.
 */
@API(status = STABLE)
public record ChannelMap(Map<String, String> names) {
  /** Leaves every channel as it is. */
  public static final ChannelMap NONE = new ChannelMap(Map.of());

  private static final Pattern HEADING =
      Pattern.compile(
          "(?i)(from|to|old|new|source|target|original|channel|electrode|label|name|[ _])++");

  /**
   * Copies the map.
   *
   * @throws InvalidInputException if two keys name one channel and give it different labels
   */
  public ChannelMap {
    Map<String, String> byKey = new HashMap<>();
    names.forEach((from, to) -> put(byKey, from, to));
    names = Map.copyOf(byKey);
  }

  /**
   * Parses pairs of a channel and its new label, such as {@code 1=C3,2=P3}, or reads them from a
   * file. Channels are matched ignoring case.
   *
   * <p>A file has one pair on each line, separated by a tab, a semicolon, an equals sign or a
   * comma. It may have a row of headings, and comments that start with "#" or "//", on lines of
   * their own or after a pair.
   *
   * @param fileOrPairs the pairs if it contains "=" and no such file exists, and otherwise a path
   * @throws IOException if the file cannot be read
   * @throws InvalidInputException if the file is missing or larger than 16 MB, a pair is malformed,
   *     a channel is given two labels, or there is no pair
   */
  public static ChannelMap of(String fileOrPairs) throws IOException {
    if (fileOrPairs.contains("=") && !new File(fileOrPairs).exists()) {
      return parse("--channel-map", List.of(fileOrPairs.split(",", -1)));
    }
    return parse(fileOrPairs, TextFile.lines(Path.of(fileOrPairs)));
  }

  /** Returns the new label of each signal that has an entry, given the signals' own labels. */
  List<Optional<String>> apply(List<Signal> signals, List<String> labels, Warnings warnings) {
    Set<String> unused = new TreeSet<>(names.keySet());
    Set<String> own = labels.stream().map(ChannelMap::key).collect(Collectors.toSet());
    List<Optional<String>> mapped = new ArrayList<>();
    for (int s = 0; s < signals.size(); s++) {
      String reference = signals.get(s).reference();
      String number = Integer.toString(s + 1);
      List<String> keys = new ArrayList<>();
      if (reference != null) {
        keys.add(key(labels.get(s) + "-" + reference));
        unused.remove(key(reference));
      }
      keys.add(key(labels.get(s)));
      if (!own.contains(number)) {
        keys.add(number);
      }
      Optional<String> key = keys.stream().filter(names::containsKey).findFirst();
      key.ifPresent(unused::remove);
      mapped.add(key.map(names::get));
    }
    if (!unused.isEmpty()) {
      warnings.add("--channel-map names channels that are not there: " + String.join(", ", unused));
    }
    return mapped;
  }

  /**
   * The new name of a reference that a source states. Leaving out its channel does not change it.
   */
  String reference(String stated) {
    String name = names.getOrDefault(key(stated), stated);
    return name.equals("-") ? stated.strip() : name.strip();
  }

  private static ChannelMap parse(String source, List<String> lines) {
    Map<String, String> names = new HashMap<>();
    List<String> headings = List.of();
    for (String line : lines) {
      List<String> cells = MapLine.cells(line);
      if (cells.isEmpty()) {
        continue;
      }
      if (names.isEmpty()
          && (cells.size() == 1
              || cells.stream().limit(2).allMatch(cell -> HEADING.matcher(cell).matches())
              || key(cells.get(0)).equals("sep"))) {
        headings = cells;
        continue;
      }
      if (cells.size() < 2 || cells.size() > Math.max(2, headings.size())) {
        throw new InvalidInputException(
            source + ": \"" + line.strip() + "\" is not a channel and its new name, such as 1=C3");
      }
      boolean reversed =
          !headings.isEmpty() && key(headings.get(0)).matches("(to|new|target)\\b.*");
      String from = cells.get(reversed ? 1 : 0);
      String to = cells.get(reversed ? 0 : 1);
      if (MapLine.hasRemark(to)) {
        throw new InvalidInputException(
            source
                + ": \""
                + line.strip()
                + "\" has words after the new name; start a comment with #");
      }
      InvalidInputException.check(source, () -> put(names, from, to));
    }
    if (names.isEmpty()) {
      throw new InvalidInputException(
          source + " maps no channel; each line is a channel and its new name, such as 1=C3");
    }
    return new ChannelMap(names);
  }

  private static void put(Map<String, String> names, String from, String to) {
    if (!names.computeIfAbsent(key(from), unused -> to).equalsIgnoreCase(to)) {
      throw new InvalidInputException("\"" + from + "\" is given two names");
    }
  }

  private static String key(String label) {
    return label.replace('\0', ' ').strip().toLowerCase(Locale.ROOT);
  }
}
