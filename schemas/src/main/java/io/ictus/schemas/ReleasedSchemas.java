package io.ictus.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;

/**
 * Every schema that a release has written. Each resource {@code released/N.avsc} is the union of
 * all records of one release, numbered from 1, and never changes.
 */
final class ReleasedSchemas {
  private static final List<Schema> ALL = load();

  private ReleasedSchemas() {}

  static List<Schema> all() {
    return ALL;
  }

  static List<Schema> named(String fullName) {
    return ALL.stream().filter(schema -> schema.getFullName().equals(fullName)).toList();
  }

  private static List<Schema> load() {
    List<Schema> schemas = new ArrayList<>();
    for (int release = 1; ; release++) {
      try (InputStream in =
          ReleasedSchemas.class.getResourceAsStream("released/" + release + ".avsc")) {
        if (in == null) {
          return List.copyOf(schemas);
        }
        schemas.addAll(new Schema.Parser().parse(in).getTypes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
