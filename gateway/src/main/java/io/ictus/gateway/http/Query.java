package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The query parameters of a URL. */
@API(status = INTERNAL)
public final class Query {
  private final Map<String, List<String>> values;

  Query(Map<String, List<String>> values, List<String> known) {
    this.values = values;
    for (String name : values.keySet()) {
      if (!known.contains(name)) {
        throw new InvalidInputException(
            "unknown parameter \"" + name + "\"; this route takes " + known);
      }
    }
  }

  static <E extends Enum<E>> E choice(String name, String value, Class<E> type) {
    List<E> choices = List.of(type.getEnumConstants());
    return choices.stream()
        .filter(choice -> choice.name().equalsIgnoreCase(value))
        .findAny()
        .orElseThrow(
            () -> new InvalidInputException(name + " is \"" + value + "\", not one of " + choices));
  }

  public Optional<String> text(String name) {
    List<String> given = values.getOrDefault(name, List.of());
    if (given.size() > 1) {
      throw new InvalidInputException(name + " is given more than once");
    }
    return given.stream().findAny();
  }

  /** Returns the values of a parameter, which may be repeated or separated by commas. */
  public Set<String> texts(String name) {
    Set<String> texts =
        values.getOrDefault(name, List.of()).stream()
            .flatMap(value -> Stream.of(value.split(",", -1)))
            .collect(Collectors.toSet());
    if (texts.contains("")) {
      throw new InvalidInputException(name + " has an empty value");
    }
    return texts;
  }

  public <E extends Enum<E>> Set<E> choices(String name, Class<E> type) {
    return texts(name).stream().map(value -> choice(name, value, type)).collect(Collectors.toSet());
  }

  public Optional<Long> number(String name, long least, long most) {
    return text(name)
        .map(
            value -> {
              if (!value.matches("\\d{1,15}")
                  || Long.parseLong(value) < least
                  || Long.parseLong(value) > most) {
                throw new InvalidInputException(
                    "%s is \"%s\", not a whole number from %s to %s"
                        .formatted(name, value, least, most));
              }
              return Long.valueOf(value);
            });
  }

  public Optional<Boolean> flag(String name) {
    return text(name)
        .map(
            value -> {
              if (!value.matches("true|false")) {
                throw new InvalidInputException(name + " is \"" + value + "\", not true or false");
              }
              return Boolean.valueOf(value);
            });
  }

  public Optional<Instant> time(String name) {
    try {
      return text(name).map(Instant::parse);
    } catch (DateTimeException e) {
      throw new InvalidInputException(name + " is not a time such as 2026-01-31T22:00:00Z", e);
    }
  }
}
