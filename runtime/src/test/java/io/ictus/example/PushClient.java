package io.ictus.example;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Pushes a device's samples to a gateway: one request opens a session, and a WebSocket carries it.
 */
public final class PushClient implements WebSocket.Listener {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http = HttpClient.newHttpClient();
  private final BlockingQueue<String> replies = new LinkedBlockingQueue<>();
  private final StringBuilder reply = new StringBuilder();

  /** Each block goes by time, then channel. Returns the session's id. */
  public String push(
      String gateway, String bed, Map<String, Object> device, Iterable<float[][]> blocks)
      throws IOException, InterruptedException {
    HttpRequest open =
        HttpRequest.newBuilder(URI.create(gateway + "/api/v1/beds/" + bed + "/sessions"))
            .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(device)))
            .build();
    String session =
        accepted(http.send(open, HttpResponse.BodyHandlers.ofString()).body())
            .get("session")
            .asText();
    String samples = gateway + "/api/v1/sessions/" + session + "/samples";
    WebSocket socket =
        http.newWebSocketBuilder()
            .buildAsync(URI.create(samples.replaceFirst("http", "ws")), this)
            .join();
    long next = 0;
    for (float[][] block : blocks) {
      socket
          .sendText(JSON.writeValueAsString(Map.of("firstSample", next, "samples", block)), true)
          .join();
      // Keep a block until this comes. After a lost connection, connect and send it again.
      next = accepted(replies.take()).get("nextSample").asLong();
    }
    socket.sendClose(WebSocket.NORMAL_CLOSURE, "").join();
    http.send(
        HttpRequest.newBuilder(URI.create(samples)).DELETE().build(),
        HttpResponse.BodyHandlers.discarding());
    return session;
  }

  @Override
  public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
    reply.append(part);
    if (last) {
      replies.add(reply.toString());
      reply.setLength(0);
    }
    return WebSocket.Listener.super.onText(socket, part, last);
  }

  @Override
  public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
    onError(socket, new EOFException());
    return null;
  }

  @Override
  public void onError(WebSocket socket, Throwable error) {
    replies.add("{\"error\": \"the connection was lost\"}");
  }

  private static JsonNode accepted(String text) throws IOException {
    JsonNode answer = JSON.readTree(text);
    if (answer.has("error")) {
      throw new IOException(answer.get("error").asText());
    }
    return answer;
  }
}
