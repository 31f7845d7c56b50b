package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.ictus.gateway.api.Api;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;

/** Holds the gateway's answers against its own description. */
public final class OpenApi {
  public static final JsonNode DOCUMENT = load("openapi.yaml");

  private static final SchemaRegistry SCHEMAS =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

  private OpenApi() {}

  static JsonNode load(String name) {
    try (InputStream in = Api.class.getResourceAsStream(name)) {
      return new YAMLMapper().readTree(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void check(String method, String path, int status, JsonNode body) {
    JsonNode responses =
        DOCUMENT
            .get("paths")
            .propertyStream()
            .filter(entry -> path.matches(entry.getKey().replaceAll("\\{\\w+}", "[^/]+")))
            .findFirst()
            .orElseThrow()
            .getValue()
            .get(method.toLowerCase(Locale.ROOT))
            .get("responses");
    JsonNode response =
        responses.has("" + status) ? responses.get("" + status) : responses.get("default");
    response =
        response.has("$ref") ? DOCUMENT.at(response.get("$ref").asText().substring(1)) : response;
    if (status != 204) {
      check(response.required("content").required("application/json").required("schema"), body);
    }
  }

  static void check(String schemaName, JsonNode value) {
    check(DOCUMENT.requiredAt("/components/schemas/" + schemaName), value);
  }

  /** A field that the description does not name counts as a fault too. */
  private static void check(JsonNode schema, JsonNode value) {
    ObjectNode whole =
        ((ObjectNode) schema)
            .deepCopy()
            .put("unevaluatedProperties", false)
            .set("components", DOCUMENT.get("components"));
    assertThat(SCHEMAS.getSchema(whole).validate(value)).as("against openapi.yaml").isEmpty();
  }
}
