package io.ictus.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.gateway.Refusal;
import io.javalin.http.Context;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * One HTTP request and its response. If the request is invalid, the methods that read it throw an
 * exception whose message is sent to the client.
 */
@API(status = INTERNAL)
public final class Call {

  private final Context http;
  private final AccessControl access;
  private final Right right;

  Call(Context http, AccessControl access, Right right) {
    this.http = http;
    this.access = access;
    this.right = right;
  }

  /**
   * Returns the caller. The token is checked on every call, so that a long-running response can
   * notice that it has been revoked.
   */
  public Caller caller() {
    return access.require(http.header("Authorization"), right);
  }

  public boolean holds(Right other) {
    return access
        .caller(http.header("Authorization"))
        .filter(caller -> other.isHeldBy(caller.role()))
        .isPresent();
  }

  public String path(String name) {
    return http.pathParam(name);
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(http.header(name)).filter(value -> !value.isEmpty());
  }

  /**
   * Returns the query parameters. Any that is not {@code known} is refused, so that a mistyped
   * filter is not silently ignored.
   */
  public Query query(String... known) {
    return new Query(http.queryParamMap(), List.of(known));
  }

  public Body body(String... known) throws IOException {
    return body(List.of(known), Body.MAX_BYTES, "64 kB");
  }

  private Body body(List<String> known, int limit, String limitInWords) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    receive(bytes, limit, limitInWords);
    return Body.parse(bytes.toByteArray(), known);
  }

  /** Reads a JSON body under the larger size limit that applies to samples. */
  public Body largeBody(List<String> known) throws IOException {
    return body(known, Body.MAX_SAMPLES_BYTES, "2 MB");
  }

  /**
   * Copies the body, and refuses it with 413 if it exceeds the limit. If its Content-Length already
   * does, nothing is read.
   */
  public void receive(OutputStream out, long limit, String limitInWords) throws IOException {
    Refusal tooLarge = new Refusal(413, "the body is larger than the limit of " + limitInWords);
    if (http.req().getContentLengthLong() > limit) {
      throw tooLarge;
    }
    InputStream in = http.bodyInputStream();
    byte[] buffer = new byte[8192];
    long total = 0;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      total += count;
      if (total > limit) {
        throw tooLarge;
      }
      out.write(buffer, 0, count);
    }
  }

  public void answer(JsonNode json) {
    answer(200, json);
  }

  public void answer(int status, JsonNode json) {
    answer(status, "application/json", json.toString().getBytes(UTF_8));
  }

  public void answer(int status, String contentType, byte[] content) {
    http.status(status).contentType(contentType).result(content);
  }

  public void answerNothing() {
    http.status(204);
  }

  /**
   * Begins a response of unknown length. A slow client blocks only the thread that writes to it.
   */
  public OutputStream stream(String contentType, Map<String, String> headers) throws IOException {
    headers.forEach(http::header);
    http.status(200).contentType(contentType);
    return http.res().getOutputStream();
  }
}
