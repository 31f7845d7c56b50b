package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * A WebSocket on which each JSON message gets one JSON reply, in order. A refused message gets an
 * error as its reply.
 */
@API(status = INTERNAL)
public record SocketRoute(String path, Right right, List<String> fields, Reply reply) {
  /** Answers a message, given the path's parameters. */
  public interface Reply {
    JsonNode to(Map<String, String> path, Body message) throws IOException, InterruptedException;
  }
}
