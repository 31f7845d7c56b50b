package io.ictus.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.event.Score;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the pieces of JSON that several routes return. */
final class Json {
  static final String API = "/api/v1";

  private Json() {}

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** Wraps a list in an object, so that fields can be added without breaking clients. */
  static ObjectNode list(String name, Stream<? extends JsonNode> items) {
    ObjectNode json = object();
    items.forEach(json.putArray(name)::add);
    return json;
  }

  /** Rounds a value. Returns null for NaN and infinity, which JSON cannot represent. */
  static @Nullable Double rounded(double value, int decimals) {
    double scale = Math.pow(10, decimals);
    return Double.isFinite(value) ? Math.round(value * scale) / scale : null;
  }

  static void addRounded(ArrayNode array, float[] values, int decimals) {
    for (float value : values) {
      array.add(rounded(value, decimals));
    }
  }

  /** Returns the sum of the predictor's preictal scores, or null if prediction is off. */
  static @Nullable Double preictal(Score score) {
    return score
        .getPrediction()
        .map(
            prediction ->
                rounded(
                    prediction.getPreictal().values().stream()
                        .mapToDouble(Float::doubleValue)
                        .sum(),
                    3))
        .orElse(null);
  }
}
