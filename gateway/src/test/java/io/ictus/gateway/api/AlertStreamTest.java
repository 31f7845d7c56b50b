package io.ictus.gateway.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.gateway.Alerts;
import io.ictus.gateway.http.Endpoint;
import io.ictus.gateway.http.WebServer;
import io.ictus.gateway.state.AlertLog;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AlertStreamTest {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Test
  void onlyAClientThatHasMissedEvictedStepsIsToldOfAGap() throws Exception {
    AlertLog log = new AlertLog(7, 2);
    IntStream.range(0, 5).forEach(offset -> log.add(Alerts.record(0, offset)));
    try (WebServer server =
            new WebServer(new Endpoint(InetAddress.getLoopbackAddress(), 0, null, null));
        AlertStream stream = new AlertStream(log, new SimpleMeterRegistry())) {
      server.serve(List.of(stream.route()), List.of());
      assertThat(untilLastStep(server, "7-0.1"))
          .containsSubsequence(
              "event: gap", "data: {\"from\":\"7-0.1\",\"to\":\"7-0.3\"}", "id: 7-0.4");
      for (String after : List.of("7-0.3", "0")) {
        assertThat(untilLastStep(server, after)).contains("id: 7-0.4").doesNotContain("event: gap");
      }
    }
  }

  private List<String> untilLastStep(WebServer server, String after) throws Exception {
    URI uri = URI.create(server.url() + "alerts/stream?after=" + after);
    try (Stream<String> lines =
        client
            .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofLines())
            .body()) {
      return lines.takeWhile(line -> !line.equals("id: 7-0.5")).toList();
    }
  }
}
