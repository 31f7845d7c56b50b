package io.ictus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.model.Ward;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import picocli.CommandLine.Option;

/** {@code GET /health} on loopback: 200 while every stage in this process is ready, or else 503. */
final class HealthEndpoint implements AutoCloseable {
  static final class Options {
    @Option(
        names = "--port",
        paramLabel = "PORT",
        converter = Converters.Port.class,
        description = "The HTTP port on loopback; 0 for any. Default: ${DEFAULT-VALUE}.")
    private int port = 8080;

    HealthEndpoint open() throws IOException {
      return new HealthEndpoint(port);
    }
  }

  private final HttpServer server;

  /** Takes the port at once, so that a clash shows before anything slow has started. */
  private HealthEndpoint(int port) throws IOException {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    } catch (BindException e) {
      throw new IOException(
          "cannot listen on port " + port + " (" + e.getMessage() + "); choose another with --port",
          e);
    }
    server.start();
  }

  /** Starts to answer, and returns the URL. */
  String serve(Pipeline pipeline, Ward ward) {
    server.createContext("/health", exchange -> answer(exchange, pipeline.readiness(), ward));
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/health";
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private static void answer(HttpExchange exchange, Map<String, Boolean> stages, Ward ward)
      throws IOException {
    boolean up = !stages.isEmpty() && !stages.containsValue(false);
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("status", up ? "UP" : "DOWN")
            .put("model", ward.detector().manifest().name())
            .put("provider", ward.detector().provider().name())
            .put("prediction", ward.describePrediction());
    stages.forEach(json.putObject("stages")::put);
    byte[] body = json.toString().getBytes(UTF_8);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    try (exchange) {
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.sendResponseHeaders(up ? 200 : 503, head ? -1 : body.length);
      if (!head) {
        exchange.getResponseBody().write(body);
      }
    }
  }
}
