package io.ictus.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ictus.gateway.Refusal;
import io.ictus.signal.InvalidInputException;
import io.javalin.config.JavalinConfig;
import io.javalin.websocket.WsConfig;
import io.javalin.websocket.WsMessageContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves {@link SocketRoute}s, subject to {@link AccessControl}. The token is checked again with
 * every message.
 */
final class WebSockets {
  /** The timeout is long, so that a source stays connected while it waits for a lost amplifier. */
  private static final Duration IDLE_TIMEOUT = Duration.ofHours(1);

  private WebSockets() {}

  static void add(JavalinConfig config, List<SocketRoute> routes, AccessControl access) {
    config.jetty.modifyWebSocketServletFactory(
        factory -> {
          factory.setMaxTextMessageSize(Body.MAX_SAMPLES_BYTES);
          factory.setIdleTimeout(IDLE_TIMEOUT);
        });
    config.routes.wsBeforeUpgrade(access::admit);
    for (SocketRoute route : routes) {
      config.routes.wsBeforeUpgrade(
          route.path(), http -> access.require(http.header("Authorization"), route.right()));
      config.routes.ws(
          route.path(),
          (WsConfig socket) -> {
            socket.onMessage(message -> message.send(reply(route, access, message).toString()));
            socket.onBinaryMessage(
                message -> message.send(refusal(400, "messages are JSON text").toString()));
          });
    }
  }

  private static JsonNode reply(SocketRoute route, AccessControl access, WsMessageContext message)
      throws InterruptedException {
    try {
      access.require(message.header("Authorization"), route.right());
      return route
          .reply()
          .to(
              message.pathParamMap(),
              Body.parse(message.message().getBytes(UTF_8), route.fields()));
    } catch (Refusal e) {
      return refusal(e.status(), e.getMessage());
    } catch (InvalidInputException e) {
      return refusal(400, e.getMessage());
    } catch (IOException | UncheckedIOException e) {
      return refusal(500, e.getMessage());
    }
  }

  private static JsonNode refusal(int status, @Nullable String reason) {
    return JsonNodeFactory.instance.objectNode().put("status", status).put("error", reason);
  }
}
