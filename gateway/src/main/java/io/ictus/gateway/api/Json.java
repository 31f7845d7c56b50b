package io.ictus.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.event.Score;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the routes' answers share. */
final class Json {
  static final String API = "/api/v1";

  private Json() {}

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** An object with one list in it, which leaves room for more fields. */
  static ObjectNode list(String name, Stream<? extends JsonNode> items) {
    ObjectNode json = object();
    items.forEach(json.putArray(name)::add);
    return json;
  }

  /** Null where there is no number. */
  static @Nullable Double rounded(double value, int decimals) {
    double scale = Math.pow(10, decimals);
    return Double.isFinite(value) ? Math.round(value * scale) / scale : null;
  }

  static void addRounded(ArrayNode array, float[] values, int decimals) {
    for (float value : values) {
      array.add(rounded(value, decimals));
    }
  }

  /** A predictor's score for all of its preictal classes together. Null where prediction is off. */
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
