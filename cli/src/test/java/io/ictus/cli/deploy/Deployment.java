package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.cli.kafka.Role;
import io.ictus.gateway.http.AccessRole;
import io.ictus.gateway.http.Tokens;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs what the files in {@code deploy/} describe as plain processes. Their commands and settings
 * stay as they are, except that hosts become loopback ports and paths move into a test's folder.
 */
final class Deployment implements AutoCloseable {
  private static final Pattern ADDRESS =
      Pattern.compile("\\b(kafka|localhost|gateway|model-server|stream-processor):\\d+");

  final Path folder;
  final String token;
  private final Map<String, String> addresses = new HashMap<>();
  private final Map<String, Daemon> daemons = new LinkedHashMap<>();

  Deployment(Path folder) throws IOException {
    this.folder = folder;
    Path secrets = Files.createDirectories(folder.resolve("secrets/ictus")).getParent();
    token = Tokens.issue(secrets.resolve("tokens"), "test", AccessRole.ADMIN);
    Files.writeString(
        secrets.resolve("prometheus-token"),
        Tokens.issue(secrets.resolve("tokens"), "prometheus", AccessRole.VIEWER) + "\n");
    Files.copy(secrets.resolve("tokens"), secrets.resolve("ictus/tokens.txt"));
    // Compose publishes the one as the other.
    addresses.put("localhost:9092", address("kafka:29092"));
  }

  static String text(String file) throws IOException {
    return Files.readString(Daemon.DISTRIBUTION.resolve("deploy").resolve(file));
  }

  /** Each document of a file, with its anchors resolved. */
  static List<JsonNode> yaml(String file) throws IOException {
    List<JsonNode> documents = new ArrayList<>();
    new org.yaml.snakeyaml.Yaml()
        .loadAll(text(file))
        .forEach(document -> documents.add(new ObjectMapper().valueToTree(document)));
    return documents;
  }

  /** What stands for a host and port of the files. */
  String address(String theirs) {
    return addresses.computeIfAbsent(theirs, unused -> "127.0.0.1:" + Ports.free());
  }

  void place(String theirs, String ours) {
    addresses.put(theirs, ours);
  }

  /** A setting, as the process of this name gets it. */
  String local(String name, String setting) {
    return ADDRESS
        .matcher(setting)
        .replaceAll(match -> address(match.group()))
        .replace("0.0.0.0", "127.0.0.1")
        .replaceAll(
            "/var/lib/(ictus|kafka/data)",
            Matcher.quoteReplacement(folder.resolve(name).toString()))
        .replace("/etc/ictus/", folder.resolve(name) + "-")
        .replace("/run/secrets", folder.resolve("secrets").toString());
  }

  /** Starts Kafka and the three roles of the Compose file. */
  void compose() throws Exception {
    JsonNode services = yaml("compose.yaml").get(0).get("services");
    Map<String, String> broker = new TreeMap<>();
    environment("kafka", services)
        .forEach(
            (key, value) ->
                broker.put(
                    key.replaceFirst("KAFKA_", "").toLowerCase(Locale.ROOT).replace('_', '.'),
                    value));
    add(Daemon.kafka(folder, "kafka", broker));
    for (Role role : Role.values()) {
      String name = role.toString();
      serve(
          name,
          environment(name, services),
          services.get(name).get("command").valueStream().map(JsonNode::asText).toList());
    }
  }

  /** Starts the command of the systemd unit, as "gateway", with Kafka at "localhost:9092". */
  void systemd() throws IOException {
    Files.writeString(
        folder.resolve("gateway-ictus.conf"), local("gateway", text("systemd/ictus.conf")));
    String command =
        text("systemd/ictus.service")
            .lines()
            .filter(line -> line.startsWith("ExecStart=/opt/ictus/bin/ictus "))
            .findAny()
            .orElseThrow();
    serve(
        "gateway",
        Map.of("ICTUS_SERVE_KAFKA_PORT", port("localhost:9092")),
        Stream.of(command.split(" ")).skip(1).toList());
  }

  /** Its HTTP port stands for 8080 on a host of its name. */
  void serve(String name, Map<String, String> environment, List<String> arguments)
      throws IOException {
    Map<String, String> all = new HashMap<>(environment);
    all.put("ICTUS_SERVE_PORT", port(name + ":8080"));
    add(
        Daemon.ictus(
            folder, name, all, arguments.stream().map(argument -> local(name, argument)).toList()));
  }

  Daemon add(Daemon daemon) {
    daemons.put(daemon.name(), daemon);
    return daemon;
  }

  Daemon get(String name) {
    return daemons.get(name);
  }

  /** Fails with the last words of any process that has ended. */
  void requireAlive() {
    daemons
        .values()
        .forEach(
            daemon ->
                assertThat(daemon.isAlive())
                    .as(() -> daemon.name() + " has ended: " + daemon.output())
                    .isTrue());
  }

  void kill(String name) {
    daemons.remove(name).close();
  }

  Web web(String name) {
    return new Web("http://" + address(name + ":8080"), token);
  }

  @Override
  public void close() {
    daemons.values().forEach(Daemon::close);
  }

  String port(String theirs) {
    return address(theirs).split(":", -1)[1];
  }

  private Map<String, String> environment(String name, JsonNode services) {
    return services
        .get(name)
        .get("environment")
        .propertyStream()
        .collect(Collectors.toMap(Map.Entry::getKey, one -> local(name, one.getValue().asText())));
  }
}
