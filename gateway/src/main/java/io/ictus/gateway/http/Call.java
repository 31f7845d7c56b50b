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
 * One request and its answer. Whatever is wrong with the request throws a reason for the caller.
 */
@API(status = INTERNAL)
public final class Call {

  private final Context http;
  private final Guard guard;
  private final Right right;

  Call(Context http, Guard guard, Right right) {
    this.http = http;
    this.guard = guard;
    this.right = right;
  }

  /** Checks the token again each time, so that a long answer can notice its revocation. */
  public Caller caller() {
    return guard.require(http.header("Authorization"), right);
  }

  public boolean holds(Right other) {
    return guard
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

  /** A mistyped filter must not pass for no filter, so any other parameter is refused. */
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

  /** One that holds samples. */
  public Body largeBody(List<String> known) throws IOException {
    return body(known, Body.MAX_SAMPLES_BYTES, "2 MB");
  }

  /** Copies the body. One that announces too much is refused unread. */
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
   * Begins an answer of unknown length. Writing blocks this thread, and no other, on a slow client.
   */
  public OutputStream stream(String contentType, Map<String, String> headers) throws IOException {
    headers.forEach(http::header);
    http.status(200).contentType(contentType);
    return http.res().getOutputStream();
  }
}
