package io.ictus.gateway.api;

import io.ictus.gateway.http.Query;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.display.DisplayFilters;
import io.ictus.signal.display.DisplayMontage;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the montage and the filters that a request for traces names. */
final class TraceQuery {
  private TraceQuery() {}

  /** Returns null if the request leaves the choice open. */
  static @Nullable DisplayMontage montage(Query query) {
    List<String> names = Stream.of(DisplayMontage.values()).map(TraceJson::nameOf).toList();
    String name = query.text("montage").orElse(null);
    if (name != null && !names.contains(name)) {
      throw new InvalidInputException("montage is \"" + name + "\", not one of " + names);
    }
    return name == null ? null : DisplayMontage.valueOf(name.toUpperCase(Locale.ROOT));
  }

  static DisplayFilters filters(Query query) {
    return new DisplayFilters(
        frequency(query, "lowHz", DisplayFilters.USUAL.lowHz()),
        frequency(query, "highHz", DisplayFilters.USUAL.highHz()),
        frequency(query, "notchHz", DisplayFilters.USUAL.notchHz()));
  }

  private static double frequency(Query query, String name, double usual) {
    String text = query.text(name).orElse(null);
    if (text != null && !text.matches("\\d{1,9}(\\.\\d{1,20})?")) {
      throw new InvalidInputException(
          name + " is \"" + text + "\", not a number of Hz such as 0.5, or 0 for none");
    }
    return text == null ? usual : Double.parseDouble(text);
  }
}
