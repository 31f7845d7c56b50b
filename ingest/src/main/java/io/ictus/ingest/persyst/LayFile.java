package io.ictus.ingest.persyst;

import io.ictus.ingest.text.Decimals;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The sections of a .lay file. Names of sections and keys are in any letter case. */
final class LayFile {
  /** A line of the form {@code key=value}. */
  record Entry(String key, String value) {}

  private final Map<String, List<String>> sections = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  LayFile(Path file) throws IOException {
    List<String> section = new ArrayList<>();
    for (String line : TextFile.lines(file)) {
      String text = line.strip();
      if (text.startsWith("[") && text.endsWith("]")) {
        section =
            sections.computeIfAbsent(
                text.substring(1, text.length() - 1).strip(), unused -> new ArrayList<>());
      } else if (!text.isEmpty() && !text.startsWith(";")) {
        section.add(text);
      }
    }
  }

  List<String> lines(String section) {
    return sections.getOrDefault(section, List.of());
  }

  Stream<Entry> entries(String section) {
    return lines(section).stream()
        .map(line -> line.split("=", 2))
        .filter(parts -> parts.length == 2)
        .map(parts -> new Entry(parts[0].strip(), parts[1].strip()));
  }

  /** Returns a value, or "" if there is none. */
  String text(String section, String key) {
    List<String> values =
        entries(section)
            .filter(entry -> entry.key().equalsIgnoreCase(key))
            .map(Entry::value)
            .distinct()
            .toList();
    if (values.size() > 1) {
      throw new InvalidInputException("the .lay file gives " + key + " twice");
    }
    return values.isEmpty() ? "" : values.get(0);
  }

  /** Returns a number that [FileInfo] must have. */
  double number(String key) {
    double value = parse(text("FileInfo", key));
    if (Double.isNaN(value)) {
      throw new InvalidInputException("the .lay file gives no number for " + key);
    }
    return value;
  }

  /** Returns a finite number, or else NaN. */
  static double parse(String text) {
    double value =
        Decimals.isNumber(text.strip()) ? new Decimals().parse(text.strip()) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
