package io.ictus.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Playback;
import io.ictus.cli.kafka.Role;
import io.ictus.cli.service.Service;
import io.ictus.gateway.http.Endpoint;
import io.ictus.gateway.http.Tokens;
import io.ictus.gateway.http.WebServer;
import io.ictus.gateway.webhook.AllowList;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.Producer;

/**
 * A real broker, with the stages and the gateway each on a connection of its own, so that they can
 * be restarted.
 */
public final class TestWard implements AutoCloseable {
  public record Answer(int status, JsonNode json) {}

  final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  final DataFolder folder = DataFolder.temporary();
  public final Pipeline broker = Pipeline.embed(folder, 0);
  public final Producer<String, byte[]> producer = broker.cluster().producer();

  private final Ward ward;
  private final Map<Role, Pipeline> running = new EnumMap<>(Role.class);
  private List<String> webhookTargets = List.of();
  private WebServer web;
  private int port;
  private Tokens tokens;

  public TestWard() throws IOException, InterruptedException {
    ModelBundle model = ModelBundle.open(ModelBundle.DEFAULT);
    ModelBundle spare =
        model.with(
            model
                .manifest()
                .described("spare", model.manifest().training(), model.manifest().figures()));
    ward =
        new Ward(
            Scorer.load(model, List.of(Provider.CPU)),
            Map.of(),
            Map.of(),
            List.of(Scorer.load(spare, List.of(Provider.CPU))));
    for (Role role : Role.values()) {
      start(role);
    }
  }

  void start(Role role) throws IOException, InterruptedException {
    Pipeline pipeline = Pipeline.connect(broker.cluster());
    running.put(role, pipeline);
    if (role == Role.GATEWAY) {
      web = new WebServer(new Endpoint(InetAddress.getLoopbackAddress(), port, tokens, null));
      port = URI.create(web.url()).getPort();
      new Service(pipeline, ward, folder, List.of(role))
          .start(web, new AllowList(webhookTargets), 60, () -> false);
    } else {
      pipeline.start(List.of(role), ward, folder);
      pipeline.awaitReady(() -> false);
    }
  }

  void stop(Role role) throws IOException {
    running.remove(role).close();
    if (role == Role.GATEWAY) {
      web.close();
    }
  }

  public void restartGateway(Tokens newTokens) throws IOException, InterruptedException {
    stop(Role.GATEWAY);
    tokens = newTokens;
    start(Role.GATEWAY);
  }

  void allowWebhooks(List<String> targets) throws IOException, InterruptedException {
    webhookTargets = targets;
    restartGateway(tokens);
  }

  static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  /**
   * Plays a source to its end, and returns its session's id once the gateway knows all about it.
   */
  public String play(String bed, EegSource source) {
    SessionRef session = Acquisition.newSession(bed, source.origin(), null);
    new Playback(new Acquisition(session, source))
        .run(broker, Double.POSITIVE_INFINITY, alert -> {}, seconds -> {});
    awaitEnd(session.getId());
    return session.getId();
  }

  void awaitEnd(String session) {
    awaitJson("/api/v1/sessions/" + session, json -> json.path("ended").asBoolean());
    awaitJson("/api/v1/alerts?open=true&session=" + session, json -> json.get("alerts").isEmpty());
  }

  /**
   * Publishes a simulator's next seconds, as anyone's producer could, and leaves the session open.
   */
  void publish(SessionRef session, Simulator source, int seconds) {
    for (int i = 0; i < seconds; i++) {
      Samples block = source.read().orElseThrow();
      var unused =
          producer.send(
              Topic.CHUNKS.record(
                  session.getBed(),
                  new Chunk(
                      session,
                      source.format().channels(),
                      source.format().rateHz(),
                      block.first(),
                      Microvolts.pack(block.microvolts()),
                      false)));
    }
    producer.flush();
  }

  /** Puts an alert straight on its topic, and returns its id. */
  public String raise(SessionRef session, AlertKind kind, int onset) {
    String id = session.getId() + ":" + kind + ":" + onset;
    var unused =
        producer.send(
            Topic.ALERTS.record(
                session.getBed(),
                Alert.newBuilder()
                    .setId(id)
                    .setSession(session)
                    .setKind(kind)
                    .setPhase(AlertPhase.RAISED)
                    .setPriority(Priority.HIGH)
                    .setOnsetSeconds(onset)
                    .setAtSeconds(onset)
                    .setConfidence(1)
                    .setModel("test")
                    .build()));
    return id;
  }

  public JsonNode get(String path) {
    Answer answer = call("GET", path, "");
    assertThat(answer.status()).as("%s", answer.json()).isEqualTo(200);
    return answer.json();
  }

  public JsonNode awaitJson(String path, Predicate<JsonNode> condition) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> call("GET", path, "").json(), condition);
  }

  /** Single quotes in the body stand for double ones. */
  public Answer call(String method, String path, String body) {
    return call(method, path, body.replace('\'', '"').getBytes(UTF_8));
  }

  /** Every answer is checked against openapi.yaml. */
  public Answer call(String method, String path, byte[] body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url() + path))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
            .build();
    HttpResponse<String> response =
        client.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    Answer answer = new Answer(response.statusCode(), parse(response.body()));
    OpenApi.check(method, request.uri().getRawPath(), answer.status(), answer.json());
    return answer;
  }

  public <T> T fetch(String path, HttpResponse.BodyHandler<T> handler, String... header) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url() + path));
    HttpResponse<T> response =
        client
            .sendAsync((header.length == 0 ? request : request.headers(header)).build(), handler)
            .join();
    assertThat(response.statusCode()).isEqualTo(200);
    return response.body();
  }

  @Override
  public void close() throws IOException {
    for (Role role : List.copyOf(running.keySet())) {
      stop(role);
    }
    producer.close();
    broker.close();
    folder.close();
    ward.close();
  }
}
