package io.ictus.cli.deploy;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.cli.Run;
import io.ictus.runtime.TestWard;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.function.Predicate;

/** A client of a server that may be away. */
record Web(String root, String token) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** The status is 0 where nothing answers. */
  TestWard.Answer call(String method, String path, Object body) throws InterruptedException {
    try {
      HttpResponse<String> response =
          CLIENT.send(
              HttpRequest.newBuilder(URI.create(root + path))
                  .timeout(Duration.ofSeconds(30))
                  .header("Authorization", "Bearer " + token)
                  .method(
                      method,
                      HttpRequest.BodyPublishers.ofString(
                          body == null ? "" : new ObjectMapper().writeValueAsString(body)))
                  .build(),
              HttpResponse.BodyHandlers.ofString());
      return new TestWard.Answer(
          response.statusCode(),
          Run.parse(response.body().startsWith("{") ? response.body() : "{}"));
    } catch (IOException e) {
      return new TestWard.Answer(0, Run.parse("{}"));
    }
  }

  /** Asks until the answer is 200 and meets a condition. */
  JsonNode awaitJson(String path, Predicate<JsonNode> condition) {
    return await()
        .atMost(Daemon.PATIENCE)
        .pollInterval(Duration.ofMillis(250))
        .until(
            () -> call("GET", path, null),
            answer -> answer.status() == 200 && condition.test(answer.json()))
        .json();
  }
}
