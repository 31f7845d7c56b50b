package io.ictus.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.KeyStore;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebServerTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @TempDir Path folder;
  private final List<String> notes = new CopyOnWriteArrayList<>();
  private HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private WebServer server;

  @AfterEach
  void stop() throws IOException {
    if (server != null) {
      server.close();
    }
  }

  /** Only the settings are made; nothing listens. */
  @Test
  void anyAddressButLoopbackNeedsTokens() {
    assertThatThrownBy(() -> new Endpoint(InetAddress.getByAddress(new byte[4]), 0, null, null))
        .hasMessageContaining("--tokens");
  }

  @Test
  void otherOriginsAndOtherHostNamesAreRefusedOnLoopback() throws Exception {
    start(null, null);
    for (String origin : List.of("https://other.example", "null", "http://127.0.0.1:1")) {
      assertThat(post("{}", "Origin", origin).statusCode()).isEqualTo(403);
    }
    assertThat(post("{}", "Sec-Fetch-Site", "same-site").statusCode()).isEqualTo(403);
    assertThat(raw("Host: other.example\r\nContent-Length: 0")).contains(" 403 ");
    assertThat(notes).isEmpty();
    HttpResponse<String> own =
        post("{\"note\": \"ours\"}", "Origin", server.url().replaceAll("/$", ""));
    assertThat(own.headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'self'", "frame-ancestors 'none'");
    assertThat(notes).containsExactly("anonymous: ours");
  }

  @Test
  void aTokenNeedsTheRightRoleAndSignsWithItsOwnName() throws Exception {
    Path file = folder.resolve("tokens");
    String viewer = Tokens.issue(file, "screen", AccessRole.VIEWER);
    String clinician = Tokens.issue(file, "desk", AccessRole.CLINICIAN);
    start(new Tokens(file), null);
    assertThat(post("{}", "Accept", "*/*").headers().firstValue("WWW-Authenticate"))
        .contains("Bearer");
    assertThat(post("{}", "Authorization", "Bearer wrong").statusCode()).isEqualTo(401);
    assertThat(post("{}", "Authorization", "Bearer " + viewer).body())
        .contains("[clinician, admin]");
    post("{\"note\": \"seen\", \"by\": \"another\"}", "Authorization", "Bearer " + clinician);
    assertThat(notes).containsExactly("desk: seen");
  }

  @Test
  void aWebSocketIsGuardedLikeAnyRoute() throws Exception {
    Path file = folder.resolve("tokens");
    String viewer = "Bearer " + Tokens.issue(file, "screen", AccessRole.VIEWER);
    String clinician = "Bearer " + Tokens.issue(file, "desk", AccessRole.CLINICIAN);
    start(new Tokens(file), null);
    Function<WebSocket.Builder, WebSocket> open =
        builder ->
            builder
                .buildAsync(
                    URI.create(server.url().replace("http", "ws") + "socket"),
                    new WebSocket.Listener() {})
                .join();
    open.apply(client.newWebSocketBuilder().header("Authorization", clinician)).abort();
    for (WebSocket.Builder refused :
        List.of(
            client.newWebSocketBuilder(),
            client.newWebSocketBuilder().header("Authorization", viewer),
            client
                .newWebSocketBuilder()
                .header("Authorization", clinician)
                .header("Origin", "https://other.example"))) {
      assertThatThrownBy(() -> open.apply(refused))
          .cause()
          .isInstanceOfSatisfying(
              WebSocketHandshakeException.class,
              e -> assertThat(e.getResponse().statusCode()).isIn(401, 403));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{|not valid JSON",
        "{} {}|not valid JSON",
        "[]|not a JSON object",
        "{\"not\": 1}|unknown field",
        "{\"note\": 1}|must be text",
        "{\"by\": \"a\\nb\"}|one line"
      })
  void aBadBodyIsRefusedWithItsCause(String body, String cause) throws Exception {
    start(null, null);
    HttpResponse<String> answer = post(body, "Accept", "*/*");
    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(answer.body()).contains(cause);
  }

  @Test
  void tooLargeABodyIsRefusedUnreadAndTooManyRequestsAreTold() throws Exception {
    start(null, null);
    assertThat(raw("Host: localhost\r\nContent-Length: 9000000000")).contains(" 413 ", "64 kB");
    assertThat(
            raw(
                "Host: localhost\r\nTransfer-Encoding: chunked\r\n\r\n10001\r\n"
                    + " ".repeat(0x10001)
                    + "\r\n0"))
        .contains(" 413 ");
    RateLimit limit = new RateLimit();
    assertThatThrownBy(() -> IntStream.range(0, 100_000).forEach(i -> limit.take("eager")))
        .hasMessageContaining("100 a second");
    limit.take("another");
  }

  @Test
  void servesHttpsFromAKeystoreAndTakesUpItsRenewals() throws Exception {
    Path first = folder.resolve("first.p12");
    Path second = folder.resolve("second.p12");
    for (Process keytool : List.of(makeKeystore(first), makeKeystore(second))) {
      assertThat(keytool.waitFor()).isZero();
    }
    Path keystore = Files.createSymbolicLink(folder.resolve("key.p12"), first);
    assertThatThrownBy(() -> Endpoint.loadTls(keystore, "wrong")).hasMessageContaining("password");
    start(null, Endpoint.loadTls(keystore, "password"));
    assertServes(first);

    Path next = folder.resolve("next");
    Files.move(Files.createSymbolicLink(next, second), keystore, StandardCopyOption.ATOMIC_MOVE);
    assertServes(second);

    byte[] whole = Files.readAllBytes(first);
    Files.delete(keystore);
    assertServes(second);
    Files.write(keystore, Arrays.copyOf(whole, whole.length / 2));
    assertServes(second);

    Files.move(Files.write(next, whole), keystore, StandardCopyOption.ATOMIC_MOVE);
    assertServes(first);
    assertThat(notes).hasSize(5).containsOnly("anonymous: secret");
  }

  private static Process makeKeystore(Path keystore) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=localhost",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            keystore.toString(),
            "-storepass",
            "password")
        .start();
  }

  /** Connects as a new client that trusts only this keystore's certificate. */
  private void assertServes(Path keystore) throws Exception {
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(keystore.toFile(), "password".toCharArray()));
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    client = HttpClient.newBuilder().sslContext(context).build();
    assertThat(post("{\"note\": \"secret\"}", "Accept", "*/*").sslSession()).isPresent();
  }

  private void start(Tokens tokens, SSLContext tls) throws IOException {
    server = new WebServer(new Endpoint(LOOPBACK, 0, tokens, tls));
    server.serve(
        List.of(
            Route.post(
                "/notes",
                Right.REVIEW,
                call -> {
                  Body body = call.body("note", "by");
                  notes.add(
                      call.caller().signature(body.text("by").orElse(null))
                          + ": "
                          + body.text("note").orElse(""));
                  call.answerNothing();
                })),
        List.of(
            new SocketRoute(
                "/socket",
                Right.REVIEW,
                List.of(),
                (path, message) -> JsonNodeFactory.instance.objectNode())));
  }

  private HttpResponse<String> post(String body, String... headers)
      throws IOException, InterruptedException {
    return client.send(
        HttpRequest.newBuilder(URI.create(server.url() + "notes"))
            .headers(headers)
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  /** For headers that Java's client will not send. */
  private String raw(String rest) throws IOException {
    try (Socket socket = new Socket(LOOPBACK, URI.create(server.url()).getPort())) {
      socket.setSoTimeout(20_000);
      socket
          .getOutputStream()
          .write(
              ("POST /notes HTTP/1.1\r\nConnection: close\r\n" + rest + "\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
