package io.ictus.cli.contract;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Describes each route of an OpenAPI document in lines, as {@link JavaSignatures} does a type. */
final class HttpSignatures {
  private final JsonNode document;

  HttpSignatures(JsonNode document) {
    this.document = document;
  }

  Released describe() {
    Released routes = new Released();
    for (String section : List.of("paths", "webhooks")) {
      document
          .get(section)
          .forEachEntry(
              (path, item) ->
                  item.forEachEntry(
                      (method, operation) -> {
                        if (operation.has("responses")) {
                          addOperation(
                              operation,
                              section.equals("paths"),
                              routes.partsOf(method.toUpperCase(Locale.ROOT) + " " + path));
                        }
                      }));
    }
    document
        .at("/components/schemas")
        .forEachEntry((name, schema) -> addSchema(schema, name, routes.partsOf("schema " + name)));
    return routes;
  }

  /** A route's request is written by the client, and a webhook's by Ictus. */
  private void addOperation(JsonNode operation, boolean clientSends, Set<String> lines) {
    operation.path("x-roles").forEach(role -> lines.add("open to " + role.asText()));
    Set<String> request = new TreeSet<>();
    for (JsonNode reference : operation.path("parameters")) {
      JsonNode parameter = resolve(reference);
      String name = parameter.get("in").asText() + " " + parameter.get("name").asText();
      addSchema(parameter.get("schema"), name, request);
      if (parameter.path("required").asBoolean()) {
        request.add(name + " is required");
      }
    }
    operation
        .at("/requestBody/content")
        .forEach(body -> addSchema(body.path("schema"), "body", request));
    if (operation.at("/requestBody/required").asBoolean()) {
      request.add("body is required");
    }
    lines.addAll(request);
    if (clientSends) {
      // A new required field changes this line, as it would break every client.
      List<String> required =
          request.stream().filter(line -> line.endsWith(" is required")).toList();
      required.forEach(lines::remove);
      lines.add("needs only " + required.toString().replace(" is required", ""));
    }
    operation
        .get("responses")
        .forEachEntry(
            (status, response) -> {
              lines.add("answers " + status);
              resolve(response)
                  .path("content")
                  .fieldNames()
                  .forEachRemaining(type -> lines.add("answers " + status + " in " + type));
              resolve(response)
                  .path("content")
                  .forEach(body -> addSchema(body.path("schema"), status, lines));
            });
  }

  /** A named schema is listed once, except at the top of a request, whose required fields count. */
  private void addSchema(JsonNode schema, String path, Set<String> lines) {
    if (schema.has("$ref") && !path.equals("body")) {
      lines.add(path + ": " + schema.get("$ref").asText().replaceAll(".*/", ""));
      return;
    }
    if (schema.has("$ref")) {
      addSchema(resolve(schema), path, lines);
    }
    if (schema.has("type")) {
      lines.add(path + ": " + schema.get("type").toString().replace("\"", ""));
    }
    Stream.concat(schema.path("enum").valueStream(), Stream.ofNullable(schema.get("const")))
        .forEach(value -> lines.add(path + " = " + value.asText()));
    schema.path("required").forEach(name -> lines.add(path + "." + name.asText() + " is required"));
    schema
        .path("properties")
        .forEachEntry((name, field) -> addSchema(field, path + "." + name, lines));
    Stream.of("allOf", "oneOf")
        .flatMap(key -> schema.path(key).valueStream())
        .forEach(part -> addSchema(part, path, lines));
    Map.of("items", "[]", "additionalProperties", ".*")
        .forEach(
            (key, step) -> {
              if (schema.has(key)) {
                addSchema(schema.get(key), path + step, lines);
              }
            });
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? document.requiredAt(node.get("$ref").asText().substring(1)) : node;
  }
}
