package io.ictus.cli.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Compares what Ictus offers with the lists in {@code released/} of what it has promised.
 *
 * <p>A list has a line for each thing, such as a class or a route, and below it an indented line
 * for each of its parts. With {@code -Dictus.release}, what is new is added to the list. Nothing is
 * ever taken from it.
 */
public final class Released {
  private static final Path FOLDER = Path.of("../released");

  private final SortedMap<String, SortedSet<String>> parts = new TreeMap<>();

  /** Fails unless a command's JSON has every field that it had in any release. */
  public static void assertJsonKept(String command, JsonNode json) throws IOException {
    Released fields = new Released();
    addFields(json, "", fields.partsOf(command));
    fields.assertKeeps("json/" + command + ".txt");
  }

  static Released read(String list) throws IOException {
    Released released = new Released();
    Set<String> parts = null;
    Path file = FOLDER.resolve(list);
    for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
      if (line.startsWith(" ")) {
        parts.add(line.strip());
      } else {
        parts = released.partsOf(line);
      }
    }
    return released;
  }

  Set<String> things() {
    return parts.keySet();
  }

  /** Adds a thing if it is new, and returns its parts to be added to. */
  Set<String> partsOf(String thing) {
    return parts.computeIfAbsent(thing, unused -> new TreeSet<>());
  }

  void assertKeeps(String list) throws IOException {
    Released released = read(list);
    assertThat(missingOf(released))
        .as("released, as released/%s lists, and now gone or changed", list)
        .isEmpty();
    if (Boolean.getBoolean("ictus.release")) {
      Files.writeString(FOLDER.resolve(list), toString());
    } else {
      assertThat(released.things()).as(list).isNotEmpty();
    }
  }

  List<String> missingOf(Released earlier) {
    List<String> missing = new ArrayList<>();
    earlier.parts.forEach(
        (thing, promised) -> {
          if (parts.containsKey(thing)) {
            promised.stream()
                .filter(part -> !parts.get(thing).contains(part))
                .forEach(part -> missing.add(thing + ": " + part));
          } else {
            missing.add(thing);
          }
        });
    return missing;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    parts.forEach(
        (thing, its) -> {
          text.append(thing).append('\n');
          its.forEach(part -> text.append("  ").append(part).append('\n'));
        });
    return text.toString();
  }

  private static void addFields(JsonNode json, String path, Set<String> fields) {
    if (json.isArray()) {
      json.forEach(item -> addFields(item, path + "[]", fields));
    }
    json.forEachEntry(
        (name, value) -> {
          fields.add(path + "." + name);
          if (value.isValueNode() && !value.isNull()) {
            fields.add(path + "." + name + ": " + value.getNodeType());
          }
          addFields(value, path + "." + name, fields);
        });
  }
}
