package io.ictus.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.ictus.cli.kafka.Role;
import io.ictus.example.AlertSubscriber;
import io.ictus.ingest.Acquisition;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** The three ways to subscribe, on a real broker and with receivers on loopback. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class SubscribersIT {
  private record Post(String path, String body, Map<String, List<String>> headers) {}

  private static final List<Post> ACCEPTED = new CopyOnWriteArrayList<>();
  private static volatile String refusedBed = "";
  private static HttpServer receiver;

  /** Takes connections and never answers. */
  private static ServerSocket dead;

  private static TestWard ward;

  @BeforeAll
  static void start(TestWard shared) throws IOException, InterruptedException {
    dead = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          Post post =
              new Post(
                  exchange.getRequestURI().getPath(),
                  new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                  exchange.getRequestHeaders());
          boolean accepted =
              !TestWard.parse(post.body()).at("/data/bed").asText().equals(refusedBed)
                  && ACCEPTED.add(post);
          exchange.sendResponseHeaders(accepted ? 204 : 500, -1);
          exchange.close();
        });
    receiver.start();
    ward = shared;
    ward.allowWebhooks(List.of(url(receiver.getAddress().getPort()), url(dead.getLocalPort())));
  }

  @AfterAll
  static void stop() throws IOException {
    receiver.stop(0);
    dead.close();
  }

  @Test
  void theKafkaExampleGetsLiveAlertsOnly() {
    ward.raise(Acquisition.newSession("example", Origin.REPLAY, null), AlertKind.ICTAL, 1);
    String live = ward.raise(live("example"), AlertKind.ICTAL, 2);
    List<Alert> paged = new ArrayList<>();
    AlertSubscriber.follow(
        ward.broker.cluster().bootstrap(),
        paged::add,
        error -> {
          throw new AssertionError(error);
        },
        () -> paged.stream().anyMatch(alert -> alert.getId().equals(live)));
    assertThat(paged).allMatch(alert -> alert.getSession().getOrigin() == Origin.LIVE);
  }

  @Test
  void aFilteredStreamResumesAcrossARestartWithNothingMissedOrRepeated() throws Exception {
    List<SessionRef> beds = Stream.of("a", "b", "c", "unwanted").map(SubscribersIT::live).toList();
    String stream = "/api/v1/alerts/stream?bed=a,b,c&kind=ICTAL";
    List<String> expected = new ArrayList<>();
    List<String> got = new ArrayList<>();
    String lastId;
    try (Events events = new Events(stream)) {
      lastId = events.lastId;
    }
    for (int round = 0; round < 2; round++) {
      for (int onset = 10 * round; onset < 10 * round + 10; onset++) {
        for (SessionRef bed : beds) {
          ward.raise(bed, AlertKind.PREICTAL, onset);
          expected.add(ward.raise(bed, AlertKind.ICTAL, onset));
        }
      }
      try (Events events = new Events(stream, "Last-Event-ID", lastId)) {
        while (got.size() < (round == 0 ? 17 : 60)) {
          JsonNode alert = events.next();
          OpenApi.check("Alert", alert);
          got.add(alert.get("id").asText());
        }
        lastId = events.lastId;
        ward.restartGateway(null);
      }
    }
    for (SessionRef bed : beds.subList(0, 3)) {
      assertThat(got.stream().filter(id -> id.startsWith(bed.getId())))
          .isEqualTo(expected.stream().filter(id -> id.startsWith(bed.getId())).toList());
    }
  }

  @Test
  void aClientThatNeverReadsHoldsUpNoOther() throws IOException {
    // Ten megabytes, which is more than the sockets' buffers take.
    SessionRef bed =
        SessionRef.newBuilder(Acquisition.newSession("flood", Origin.REPLAY, null))
            .setRecording("x".repeat(20_000))
            .build();
    try (Socket slow = new Socket();
        Events quick = new Events("/api/v1/alerts/stream?bed=flood")) {
      slow.setReceiveBufferSize(1024);
      slow.connect(
          new InetSocketAddress(
              InetAddress.getLoopbackAddress(), URI.create(ward.url()).getPort()));
      slow.getOutputStream()
          .write(
              "GET /api/v1/alerts/stream?bed=flood HTTP/1.0\r\nHost: localhost\r\n\r\n"
                  .getBytes(UTF_8));
      assertThat(slow.getInputStream().read()).isEqualTo('H');
      List<String> raised =
          IntStream.range(0, 500)
              .mapToObj(onset -> ward.raise(bed, AlertKind.ICTAL, onset))
              .toList();
      raised.forEach(id -> assertThat(quick.next().get("id").asText()).isEqualTo(id));
      assertThat(
              new BufferedReader(new InputStreamReader(slow.getInputStream(), UTF_8))
                  .lines()
                  .anyMatch(line -> line.contains(raised.get(499))))
          .as("the slow client was still waiting, and loses nothing")
          .isTrue();
    }
  }

  @Test
  void webhooksAreSignedOrderedAndRetriedAcrossARestartWhileADeadOneWaitsAlone() throws Exception {
    String hooks = "/api/v1/webhooks";
    String target = url(receiver.getAddress().getPort());
    assertThat(
            ward.call("POST", hooks, "{'url': '" + target.replace("/hooks", "/other") + "'}")
                .status())
        .isEqualTo(403);
    String stuck =
        hooks
            + "/"
            + ward.call("POST", hooks, "{'url': '" + url(dead.getLocalPort()) + "'}")
                .json()
                .get("id")
                .asText();
    JsonNode created =
        ward.call(
                "POST", hooks, "{'url': '" + target + "', 'beds': ['x', 'y'], 'kinds': ['ICTAL']}")
            .json();
    String hook = hooks + "/" + created.get("id").asText();

    refusedBed = "x";
    ward.raise(Acquisition.newSession("y", Origin.SIMULATED, null), AlertKind.ICTAL, 0);
    ward.raise(live("y"), AlertKind.PREICTAL, 0);
    List<String> x =
        IntStream.range(0, 3)
            .mapToObj(onset -> ward.raise(live("x"), AlertKind.ICTAL, onset))
            .toList();
    List<String> y =
        IntStream.range(0, 3)
            .mapToObj(onset -> ward.raise(live("y"), AlertKind.ICTAL, onset))
            .toList();
    JsonNode failing =
        ward.awaitJson(
                hook,
                json ->
                    json.at("/deliveries/y/delivered").asInt() == 3
                        && json.at("/deliveries/x/attempts").asInt() >= 2)
            .at("/deliveries/x");
    assertThat(failing.toString()).contains("\"pending\":3", "HTTP 500", "retryAt");
    assertThat(ward.get(stuck).get("deliveries").findValuesAsText("delivered")).containsOnly("0");

    ward.stop(Role.GATEWAY);
    refusedBed = "";
    String whileDown = ward.raise(live("x"), AlertKind.ICTAL, 9);
    ward.start(Role.GATEWAY);
    ward.awaitJson(hook, json -> json.at("/deliveries/x/delivered").asInt() == 4);
    assertThat(ACCEPTED)
        .extracting(post -> TestWard.parse(post.body()).get("subject").asText())
        .isEqualTo(Stream.of(y, x, List.of(whileDown)).flatMap(List::stream).toList());
    for (Post post : ACCEPTED) {
      new com.standardwebhooks.Webhook(created.get("secret").asText())
          .verify(post.body(), post.headers());
      OpenApi.check("CloudEvent", TestWard.parse(post.body()));
    }
    assertThat(ward.get(hooks).toString()).doesNotContain("whsec_");
    ward.call("DELETE", hook, "");
    ward.call("DELETE", stuck, "");
    assertThat(ward.get(hooks).get("webhooks")).isEmpty();
  }

  private static String url(int port) {
    return "http://127.0.0.1:" + port + "/hooks";
  }

  private static SessionRef live(String bed) {
    return Acquisition.newSession(bed, Origin.LIVE, null);
  }

  /** Reads server-sent events. */
  private static final class Events implements AutoCloseable {
    private final Stream<String> body;
    private final Iterator<String> lines;
    String lastId;

    Events(String path, String... header) {
      body = ward.fetch(path, HttpResponse.BodyHandlers.ofLines(), header);
      lines = body.iterator();
      readUntil("id: ");
    }

    JsonNode next() {
      return TestWard.parse(readUntil("data: "));
    }

    @Override
    public void close() {
      body.close();
    }

    private String readUntil(String field) {
      String line;
      do {
        line = lines.next();
        lastId = line.startsWith("id: ") ? line.substring(4) : lastId;
      } while (!line.startsWith(field));
      return line.substring(field.length());
    }
  }
}
