package io.ictus.ingest.brainvision;

import io.ictus.ingest.text.Decimals;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The settings of a header or marker file. Keys are case-insensitive. Of the free-text comment
 * section, only the name of the reference is kept.
 */
final class Ini {
  private static final Pattern SETTINGS =
      Pattern.compile("\\[(common|binary|ascii|channel|marker) infos]");

  private final Map<String, String> values = new LinkedHashMap<>();
  private String recordedReference = "";

  Ini(Path file) throws IOException {
    List<String> lines =
        TextFile.lines(file).stream()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith(";") && !line.startsWith("#"))
            .toList();
    if (lines.isEmpty() || !lines.get(0).matches("(?i)Brain ?Vision.*")) {
      throw new InvalidInputException(
          file.getFileName() + " does not start as a BrainVision file does");
    }
    String section = "";
    for (String line : lines) {
      int equals = line.indexOf('=');
      if (line.startsWith("[")) {
        section = line.toLowerCase(Locale.ROOT);
      } else if (equals > 0 && SETTINGS.matcher(section).matches()) {
        String key = section + line.substring(0, equals).strip().toLowerCase(Locale.ROOT);
        if (values.put(key, line.substring(equals + 1).strip()) != null) {
          throw new InvalidInputException(
              file.getFileName() + " gives " + line.substring(0, equals) + " twice");
        }
      } else if (equals > 0
          && line.substring(0, equals).strip().equalsIgnoreCase("Reference Channel Name")) {
        recordedReference = line.substring(equals + 1).strip();
      }
    }
  }

  /** The reference electrode that the recorder noted in the comment section, or an empty string. */
  String recordedReference() {
    return recordedReference;
  }

  /** An entry's fields, padded with empty ones. A comma within one is written as \1. */
  static List<String> fields(String entry, int count) {
    return Stream.concat(Stream.of(entry.split(",", -1)), Stream.generate(() -> ""))
        .limit(count)
        .map(field -> field.replace("\\1", ",").strip())
        .toList();
  }

  /**
   * Looks up a non-empty value. Give the section without its suffix: "Common" for "[Common Infos]".
   */
  Optional<String> find(String section, String key) {
    return Optional.ofNullable(
            values.get(("[" + section + " infos]" + key).toLowerCase(Locale.ROOT)))
        .filter(value -> !value.isEmpty());
  }

  String get(String section, String key) {
    return find(section, key)
        .orElseThrow(() -> new InvalidInputException("the header has no " + key));
  }

  double number(String section, String key) {
    String text = get(section, key);
    return InvalidInputException.about(key, () -> new Decimals().parse(text));
  }

  /** A number of lines, bytes or the like, which is 0 if it is not given. */
  long count(String section, String key) {
    double count = find(section, key).isPresent() ? number(section, key) : 0;
    if (count < 0 || count > 1e15 || count != Math.rint(count)) {
      throw new InvalidInputException(key + " is " + get(section, key) + ", which is not a count");
    }
    return (long) count;
  }

  /** Returns the known value that the given one spells, in any case, and refuses any other. */
  @SafeVarargs
  static <T> T requireOneOf(String key, String value, T... known) {
    List<String> names = new ArrayList<>();
    for (T one : known) {
      if (one.toString().equalsIgnoreCase(value)) {
        return one;
      }
      names.add(one.toString());
    }
    throw new InvalidInputException(
        key + " is " + value + "; Ictus reads " + String.join(", ", names));
  }

  List<String> markers() {
    return values.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith("[marker infos]mk"))
        .map(Map.Entry::getValue)
        .toList();
  }
}
