package io.ictus.ingest.brainvision;

import io.ictus.ingest.text.Decimals;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The settings of a header or marker file. Keys are case-insensitive, and the free-text comment
 * section is skipped.
 */
final class Ini {
  private final Map<String, String> values = new LinkedHashMap<>();

  Ini(Path file) throws IOException {
    List<String> lines =
        TextFile.lines(file).stream().map(String::strip).filter(line -> !line.isEmpty()).toList();
    if (lines.isEmpty() || !lines.get(0).matches("(?i)Brain ?Vision.*")) {
      throw new InvalidInputException(
          file.getFileName() + " does not start as a BrainVision file does");
    }
    String section = "";
    for (String line : lines) {
      int equals = line.indexOf('=');
      if (line.startsWith("[")) {
        section = line.toLowerCase(Locale.ROOT);
      } else if (equals > 0 && !line.startsWith(";") && section.endsWith(" infos]")) {
        String key = section + line.substring(0, equals).strip().toLowerCase(Locale.ROOT);
        if (values.put(key, line.substring(equals + 1).strip()) != null) {
          throw new InvalidInputException(
              file.getFileName() + " gives " + line.substring(0, equals) + " twice");
        }
      }
    }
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

  List<String> markers() {
    return values.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith("[marker infos]mk"))
        .map(Map.Entry::getValue)
        .toList();
  }
}
