package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.jdi.Bootstrap;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import io.ictus.cli.IctusProcess;
import io.ictus.cli.Main;
import io.ictus.cli.SoakOnly;
import io.ictus.ingest.Saved;
import io.ictus.ingest.simulator.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Faults that leave a service running and idle: a thread that hangs, and a clock that is set. A
 * device pushes one simulated seizure throughout, and the test restarts the service if it ends.
 */
@Timeout(400)
class StandstillIT {
  private static final int RATE = 256;
  private static final String NO_SIGNAL = "/api/v1/alerts?kind=NO_SIGNAL&open=true";
  private static final Saved EEG = Saved.simulated(Scenario.background(51, 70).withSeizure(25, 25));

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final int debugPort = Ports.free();
  private final int port = Ports.free();
  private final Web web = new Web("http://127.0.0.1:" + port, "");
  private Daemon service;
  private String session;
  private int second;

  @AfterEach
  void stop() {
    service.close();
  }

  @SoakOnly
  @ParameterizedTest
  @ValueSource(
      strings = {
        "ictus-scoring-ring",
        "ictus-scoring",
        "ictus-framing.*StreamThread-1",
        "ictus-alerting.*StreamThread-1",
        "ictus-arrivals",
        "ictus-follower"
      })
  void aHungThreadEndsTheProcessAndItsSuccessorAlerts(String thread) throws Exception {
    start(Map.of());
    suspend(thread);
    pushUntil(20);
    assertThat(service.awaitStatus()).as(service::output).isEqualTo(1);
    assertThat(service.output()).contains("a thread has hung");
    pushUntil(60);
    awaitOneSeizure();
  }

  @SoakOnly
  @ParameterizedTest
  @ValueSource(strings = {"-2h", "+2h"})
  void silenceAndASeizureAreAlertedAfterTheClockIsSet(String offset) throws Exception {
    Path clock = Files.writeString(folder.resolve("clock"), "+0");
    start(
        Map.of(
            "LD_PRELOAD", libfaketime().toString(),
            "FAKETIME_TIMESTAMP_FILE", clock.toString(),
            "FAKETIME_CACHE_DURATION", "1",
            "FAKETIME_DONT_FAKE_MONOTONIC", "1",
            "FAKETIME_FORCE_MONOTONIC_FIX", "0"));
    Files.writeString(clock, offset);
    if (offset.startsWith("-")) {
      assertThat(service.awaitStatus()).as(service::output).isEqualTo(1);
      assertThat(service.output()).contains("the clock was set back by 7");
    }
    pushUntil(10);
    web.awaitJson(NO_SIGNAL, json -> !json.get("alerts").isEmpty());
    pushUntil(45);
    awaitOneSeizure();
    web.awaitJson(NO_SIGNAL, json -> json.at("/alerts/0/onsetSeconds").asInt() == 45);
  }

  private void start(Map<String, String> environment) throws IOException, InterruptedException {
    List<Object> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.addAll(IctusProcess.QUICK_START);
    command.add(
        "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:" + debugPort);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("serve", "--kafka-port", 0, "--port", port));
    service = new Daemon(folder, "serve", environment, command);
    service.awaitOutput("(Ready)");
    session =
        web.call(
                "POST",
                "/api/v1/beds/bed/sessions",
                Map.of("channels", EEG.labels(), "rateHz", RATE, "simulated", true))
            .json()
            .get("session")
            .asText();
    pushUntil(5);
    web.awaitJson("/api/v1/beds/bed", bed -> bed.at("/session/seconds").asInt() == 5);
  }

  /** Pushes in real time, or slower. */
  private void pushUntil(int endSecond) throws IOException, InterruptedException {
    while (second < endSecond) {
      if (!service.isAlive()) {
        service.start();
        service.awaitOutput("(Ready)");
      }
      Map<String, Object> message =
          Map.of(
              "firstSample",
              RATE * second,
              "samples",
              EEG.rows().subList(RATE * second, RATE * (second + 1)));
      if (web.call("POST", "/api/v1/sessions/" + session + "/samples", message).status() == 200) {
        second++;
      }
      Thread.sleep(1000);
    }
  }

  private void awaitOneSeizure() {
    JsonNode alerts =
        web.awaitJson("/api/v1/alerts?kind=ICTAL", json -> !json.get("alerts").isEmpty());
    assertThat(alerts.get("alerts")).hasSize(1);
  }

  private void suspend(String name) throws Exception {
    AttachingConnector connector =
        Bootstrap.virtualMachineManager().attachingConnectors().stream()
            .filter(one -> one.name().endsWith("SocketAttach"))
            .findAny()
            .orElseThrow();
    Map<String, Connector.Argument> arguments = connector.defaultArguments();
    arguments.get("hostname").setValue("127.0.0.1");
    arguments.get("port").setValue(Integer.toString(debugPort));
    VirtualMachine machine = connector.attach(arguments);
    List<ThreadReference> threads =
        machine.allThreads().stream().filter(thread -> thread.name().matches(name)).toList();
    assertThat(threads).hasSize(1).allSatisfy(ThreadReference::suspend);
  }

  /** Debian's package libfaketime sets the clock of one process. */
  static Path libfaketime() throws IOException {
    try (Stream<Path> found =
        Files.find(Path.of("/usr/lib"), 3, (path, unused) -> path.endsWith("libfaketime.so.1"))) {
      return found.findAny().orElseThrow(() -> new AssertionError("libfaketime is not installed"));
    }
  }
}
