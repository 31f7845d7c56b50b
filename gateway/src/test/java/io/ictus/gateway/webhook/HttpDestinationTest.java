package io.ictus.gateway.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.standardwebhooks.exceptions.WebhookVerificationException;
import com.sun.net.httpserver.HttpServer;
import io.ictus.gateway.Alerts;
import io.ictus.schemas.state.Webhook;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HttpDestinationTest {
  private record Received(String path, String body, Map<String, List<String>> headers) {}

  private final List<Received> received = new CopyOnWriteArrayList<>();
  private final String secret = SignedEvent.newSecret();
  private HttpServer receiver;
  private String base;

  @BeforeEach
  void listen() throws IOException {
    receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          received.add(
              new Received(
                  path,
                  new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                  exchange.getRequestHeaders()));
          exchange.getResponseHeaders().add("Location", base + "/hooks/elsewhere");
          exchange.sendResponseHeaders(path.endsWith("moved") ? 307 : 204, -1);
          exchange.close();
        });
    receiver.start();
    base = "http://127.0.0.1:" + receiver.getAddress().getPort();
  }

  @AfterEach
  void stop() {
    receiver.stop(0);
  }

  @Test
  void theStandardsOwnLibraryAcceptsTheSignatureAndRefusesAChangedBody() throws Exception {
    assertThat(send("/hooks/a")).isEmpty();
    Received event = received.get(0);
    var verifier = new com.standardwebhooks.Webhook(secret);
    verifier.verify(event.body(), event.headers());
    assertThat(event.body())
        .contains(
            "\"type\":\"io.ictus.alert.ictal.raised\"",
            "\"source\":\"/ictus/beds/bed%20%C3%A9\"",
            "\"bed\":\"bed é\"");
    assertThatThrownBy(
            () -> verifier.verify(event.body().replace("ICTAL", "OTHER"), event.headers()))
        .isInstanceOf(WebhookVerificationException.class);
  }

  @Test
  void aRedirectIsAFailureAndIsNotFollowed() {
    assertThat(send("/hooks/moved")).contains("HTTP 307; redirects are not followed");
    assertThat(received).extracting(Received::path).containsExactly("/hooks/moved");
  }

  @Test
  void aTargetThatHasLeftTheAllowListIsNotCalled() {
    assertThat(send("/other").orElseThrow()).contains("allow-list");
    assertThat(received).isEmpty();
  }

  private Optional<String> send(String path) {
    return new HttpDestination(
            new Webhook(base + path, secret, List.of(), List.of(), List.of(), "0"),
            new AllowList(List.of(base + "/hooks")))
        .send(Alerts.record(0, 1))
        .join();
  }
}
