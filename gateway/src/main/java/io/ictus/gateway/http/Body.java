package io.ictus.gateway.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.signal.InvalidInputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The fields of a JSON request. One that is null counts as left out. */
public final class Body {
  private static final int MAX_TEXT_LENGTH = 2000;

  private final JsonNode json;

  Body(JsonNode json, List<String> known) {
    this.json = json;
    if (!json.isObject()) {
      throw new InvalidInputException("the body is not a JSON object");
    }
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      if (!known.contains(field.getKey())) {
        throw new InvalidInputException(
            "unknown field \"" + field.getKey() + "\"; this route takes " + known);
      }
    }
  }

  public static InvalidInputException missing(String name) {
    return new InvalidInputException("the body needs the field " + name);
  }

  public Optional<String> text(String name) {
    return field(name, Body::isText, "text of at most " + MAX_TEXT_LENGTH + " characters")
        .map(JsonNode::asText);
  }

  public Optional<Boolean> flag(String name) {
    return field(name, JsonNode::isBoolean, "true or false").map(JsonNode::asBoolean);
  }

  public Optional<Double> seconds(String name) {
    return field(
            name,
            value -> value.isNumber() && value.asDouble() >= 0 && Double.isFinite(value.asDouble()),
            "a number of seconds")
        .map(JsonNode::asDouble);
  }

  public Set<String> texts(String name) {
    return field(
            name,
            value -> value.isArray() && value.valueStream().allMatch(Body::isText),
            "a list of texts")
        .stream()
        .flatMap(JsonNode::valueStream)
        .map(JsonNode::asText)
        .collect(Collectors.toSet());
  }

  public <E extends Enum<E>> Set<E> choices(String name, Class<E> type) {
    return texts(name).stream()
        .map(value -> Query.choice(name, value, type))
        .collect(Collectors.toSet());
  }

  private Optional<JsonNode> field(String name, Predicate<JsonNode> valid, String expected) {
    if (json.hasNonNull(name) && !valid.test(json.get(name))) {
      throw new InvalidInputException(name + " must be " + expected);
    }
    return Optional.of(json.path(name)).filter(valid);
  }

  private static boolean isText(JsonNode value) {
    return value.isTextual() && value.asText().length() <= MAX_TEXT_LENGTH;
  }
}
