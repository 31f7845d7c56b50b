package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** The fields of a JSON request. A field whose value is null is treated as absent. */
@API(status = INTERNAL)
public final class Body {
  static final int MAX_BYTES = 64 << 10;
  static final int MAX_SAMPLES_BYTES = 2 << 20;

  private static final int MAX_TEXT_LENGTH = 2000;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  private final JsonNode json;

  private Body(JsonNode json, List<String> known) {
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

  /**
   * Parses a body that may have only the {@code known} fields. An empty body is an empty object.
   */
  static Body parse(byte[] bytes, List<String> known) {
    try {
      return new Body(bytes.length == 0 ? JSON.createObjectNode() : JSON.readTree(bytes), known);
    } catch (IOException e) {
      throw new InvalidInputException("the body is not valid JSON", e);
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

  public Optional<Double> number(String name) {
    return field(
            name,
            value -> value.isNumber() && value.asDouble() >= 0 && Double.isFinite(value.asDouble()),
            "a number that is not negative")
        .map(JsonNode::asDouble);
  }

  public Optional<Long> index(String name) {
    return field(
            name,
            value -> value.isIntegralNumber() && value.canConvertToLong() && value.asLong() >= 0,
            "a whole number that is not negative")
        .map(JsonNode::asLong);
  }

  public Optional<float[][]> rows(String name) {
    return field(
            name,
            value ->
                value.isArray()
                    && value
                        .valueStream()
                        .allMatch(
                            row -> row.isArray() && row.valueStream().allMatch(JsonNode::isNumber)),
            "a list of lists of numbers")
        .map(value -> JSON.convertValue(value, float[][].class));
  }

  public Optional<List<String>> list(String name) {
    return field(
            name,
            value -> value.isArray() && value.valueStream().allMatch(Body::isText),
            "a list of texts")
        .map(value -> value.valueStream().map(JsonNode::asText).toList());
  }

  public Set<String> texts(String name) {
    return Set.copyOf(list(name).orElse(List.of()));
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
