package io.ictus.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.ictus.cli.Run;
import io.ictus.runtime.TestWard;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Those who use a ward without being a live source: the page, staff, subscribers and uploads. */
final class WardClients implements AutoCloseable {
  private final Web web;
  private final RunLog log;
  private final HttpServer receiver;
  private String lastEventId = "0";

  WardClients(Web web, RunLog log, long seed) throws IOException {
    this.web = web;
    this.log = log;
    Random random = new Random(seed);
    receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.getRequestBody().readAllBytes();
            boolean refuses = random.nextInt(20) == 0;
            log.count(refuses ? "webhook: refused on purpose" : "webhook: received");
            exchange.sendResponseHeaders(refuses ? 503 : 204, -1);
          }
        });
    receiver.start();
  }

  String webhookUrl() {
    return "http://127.0.0.1:" + receiver.getAddress().getPort() + "/hooks";
  }

  void start(List<LoopedPatient> patients, long seed) throws InterruptedException {
    Object webhook = Map.of("url", webhookUrl(), "origins", List.of("LIVE", "SIMULATED", "REPLAY"));
    ask("adding the webhook", "POST", "/api/v1/webhooks", webhook);
    Random drops = new Random(seed + 1);
    Random uploads = new Random(seed + 2);
    log.repeat("page", this::poll);
    log.repeat("staff", this::review);
    log.repeat("event stream", () -> subscribe(drops));
    log.repeat("upload", () -> upload(patients.get(uploads.nextInt(patients.size())), uploads));
  }

  @Override
  public void close() {
    receiver.stop(0);
  }

  private void poll() throws InterruptedException {
    ask("the page's poll", "GET", "/api/v1/beds", null);
    log.rest(1000);
  }

  private void review() throws InterruptedException {
    String waiting = "/api/v1/alerts?acknowledged=false&limit=20";
    for (JsonNode alert : ask("listing alerts", "GET", waiting, null).path("alerts")) {
      String path = "/api/v1/alerts/" + alert.path("id").asText();
      if (alert.path("kind").asText().equals("ICTAL")) {
        ask("an alert's EEG", "GET", path + "/eeg", null);
      }
      ask("acknowledging", "POST", path + "/acknowledgement", Map.of());
    }
    ask("metrics", "GET", "/metrics", null);
    log.rest(15_000);
  }

  private void subscribe(Random random) throws IOException {
    long deadline = System.nanoTime() + Duration.ofSeconds(5L + random.nextInt(60)).toNanos();
    HttpURLConnection stream = connect("/api/v1/alerts/stream");
    try {
      stream.setRequestProperty("Last-Event-ID", lastEventId);
      BufferedReader in = new BufferedReader(new InputStreamReader(stream.getInputStream(), UTF_8));
      log.count("event stream: connections");
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (line.startsWith("id: ")) {
          lastEventId = line.substring(4);
        } else if (line.startsWith("data: ")) {
          log.count("event stream: events");
        } else if (System.nanoTime() - deadline > 0 || !log.rest(0)) {
          break;
        }
      }
    } finally {
      stream.disconnect();
    }
    log.rest(random.nextInt(10_000));
  }

  private void upload(LoopedPatient patient, Random random)
      throws IOException, InterruptedException {
    HttpURLConnection request = connect("/api/v1/beds/archive/replays?speed=10");
    String session;
    try {
      request.setDoOutput(true);
      request.setRequestProperty("Content-Type", "application/octet-stream");
      try (OutputStream out = request.getOutputStream()) {
        Files.copy(patient.file, out);
      }
      session =
          Run.parse(new String(request.getInputStream().readAllBytes(), UTF_8))
              .get("session")
              .asText();
    } finally {
      request.disconnect();
    }
    log.count("uploads");
    log.note(session, "an upload");
    if (random.nextInt(3) == 0) {
      log.rest(10_000);
      ask("stopping a replay", "POST", "/api/v1/sessions/" + session + "/end", null);
    } else {
      log.sent(session, 0, LoopedPatient.SECONDS);
    }
    log.rest(120_000L + random.nextInt(120_000));
  }

  private HttpURLConnection connect(String path) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(web.root() + path).toURL().openConnection();
    connection.setConnectTimeout(30_000);
    connection.setReadTimeout(60_000);
    connection.setRequestProperty("Authorization", "Bearer " + web.token());
    return connection;
  }

  private JsonNode ask(String what, String method, String path, Object body)
      throws InterruptedException {
    long start = System.nanoTime();
    TestWard.Answer answer = web.call(method, path, body);
    log.count(what + " was answered with " + answer.status());
    if (System.nanoTime() - start > Duration.ofSeconds(3).toNanos()) {
      log.count(what + " took over 3 s");
    }
    return answer.json();
  }
}
