package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ictus.cli.IctusProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;

/** A process that can be killed and started again. All its runs write to one log. */
final class Daemon implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(3);

  /** What {@code mvn package} has made. */
  static final Path DISTRIBUTION = Path.of("target/dist/ictus/ictus").toAbsolutePath();

  /** Whether this is the long run of {@code mvn verify -Psoak}. */
  static final boolean SOAK = Boolean.getBoolean("ictus.soak");

  /** A soak's timings are reported, so its JVMs run as a user's would. */
  private static final List<String> JAVA_OPTIONS = SOAK ? List.of() : IctusProcess.QUICK_START;

  private final String name;
  private final Path log;
  private final ProcessBuilder builder;
  private Process process;
  private int logStart;

  Daemon(Path folder, String name, Map<String, String> environment, List<?> command)
      throws IOException {
    this.name = name;
    log = Files.writeString(folder.resolve(name + ".log"), "");
    builder =
        new ProcessBuilder(command.stream().map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    builder
        .environment()
        .put("ICTUS_JAVA_OPTS", String.join(" ", JAVA_OPTIONS) + " -Djava.io.tmpdir=" + folder);
    builder.environment().putAll(environment);
    start();
  }

  static Daemon ictus(Path folder, String name, Map<String, String> environment, List<?> arguments)
      throws IOException {
    return new Daemon(
        folder,
        name,
        environment,
        Stream.concat(Stream.of(DISTRIBUTION.resolve("bin/ictus")), arguments.stream()).toList());
  }

  /** A stock Kafka broker of the Compose file's version, on new storage. */
  static Daemon kafka(Path folder, String name, Map<String, String> settings) throws Exception {
    String classPath = Files.readString(Path.of("../stock-broker/target/classpath"));
    assertThat(classPath)
        .contains(
            "kafka_2.13-"
                + Deployment.yaml("compose.yaml")
                    .get(0)
                    .at("/services/kafka/image")
                    .asText()
                    .replace("apache/kafka:", ""));
    Path file =
        Files.write(
            folder.resolve(name + ".properties"),
            settings.entrySet().stream().map(Object::toString).toList());
    List<Object> java =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                "-cp",
                classPath));
    java.addAll(JAVA_OPTIONS);
    try (Daemon format =
        new Daemon(
            folder,
            name,
            Map.of(),
            Stream.concat(
                    java.stream(),
                    Stream.of(
                        "kafka.tools.StorageTool", "format", "-c", file, "-t", new Uuid(1, 2)))
                .toList())) {
      assertThat(format.awaitStatus()).as(format::output).isZero();
    }
    return new Daemon(
        folder,
        name,
        Map.of(),
        Stream.concat(java.stream(), Stream.of("kafka.Kafka", file)).toList());
  }

  String name() {
    return name;
  }

  long pid() {
    return process.pid();
  }

  void start() throws IOException {
    logStart = Files.readString(log).length();
    process = builder.start();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** What this run has printed. */
  String output() {
    try {
      return Files.readString(log).substring(logStart);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for a match in this run's output, and returns its first group. */
  String awaitOutput(String regex) {
    return await()
        .atMost(PATIENCE)
        .until(
            () -> Pattern.compile(regex).matcher(output()).results().findFirst(),
            match -> match.isPresent() || !isAlive())
        .or(() -> Pattern.compile(regex).matcher(output()).results().findFirst())
        .orElseThrow(() -> new AssertionError(name + " has ended: " + output()))
        .group(1);
  }

  int awaitStatus() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(this::output).isTrue();
    return process.exitValue();
  }

  /** With SIGTERM. */
  void stop() throws InterruptedException {
    process.destroy();
    assertThat(awaitStatus()).as(this::output).isEqualTo(143);
  }

  /** With SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
