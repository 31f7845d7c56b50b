package io.ictus.cli.deploy;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.cli.IctusProcess;
import io.ictus.cli.Main;
import io.ictus.cli.SoakOnly;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A bedside source that nobody restarts, whose clock is set back during a simulated recording. */
@Timeout(600)
class SourceClockIT {
  private static final int SECONDS = 60;
  private static final int HEADER_BYTES_AT = 184;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final int kafkaPort = Ports.free();
  private final int port = Ports.free();
  private final Web web = new Web("http://127.0.0.1:" + port, "");

  @SoakOnly
  @Test
  void itGoesOnAlsoThroughARestartOfTheBrokerAndStopsWhenAsked() throws Exception {
    Path clock = Files.writeString(folder.resolve("clock"), "+0");
    Path whole = folder.resolve("whole.edf");
    EdfWriter.write(
        new Simulator(Scenario.background(51, SECONDS).withSeizure(25, 25)),
        LocalDateTime.of(2020, 1, 1, 0, 0),
        whole,
        seconds -> {});
    byte[] edf = Files.readAllBytes(whole);
    Path night = Files.createFile(folder.resolve("night.edf"));
    recordUntil(5, edf, night);
    try (Daemon service = ictus(Map.of(), "serve", "--kafka-port", kafkaPort, "--port", port)) {
      service.awaitOutput("(Ready)");
      try (Daemon source = follow(night, clock)) {
        awaitScored(5);
        Files.writeString(clock, "-2h");
        Thread.sleep(6000);
        recordUntil(15, edf, night);
        awaitScored(15);

        service.stop();
        recordUntil(20, edf, night);
        Thread.sleep(2000);
        Files.writeString(clock, "-4h");
        recordUntil(SECONDS, edf, night);
        service.start();
        source.awaitOutput("(ICTAL RAISED)");
        awaitScored(SECONDS);
        assertThat(web.call("GET", "/api/v1/alerts?kind=ICTAL", null).json().get("alerts"))
            .hasSize(1);

        Files.writeString(clock, "-6h");
        Thread.sleep(1500);
        source.stop();
        assertThat(source.output()).containsOnlyOnce("ICTAL RAISED").doesNotContain("gave up");
        web.awaitJson("/api/v1/beds/bed", bed -> bed.at("/session/ended").asBoolean());
      }
    }
  }

  private Daemon follow(Path file, Path clock) throws IOException {
    return ictus(
        Map.of(
            "LD_PRELOAD", StandstillIT.libfaketime().toString(),
            "FAKETIME_TIMESTAMP_FILE", clock.toString(),
            "FAKETIME_CACHE_DURATION", "1",
            "FAKETIME_DONT_FAKE_MONOTONIC", "1",
            "FAKETIME_FORCE_MONOTONIC_FIX", "0"),
        "ingest",
        "edf",
        file,
        "--from-start",
        "--bed=bed",
        "--bootstrap=127.0.0.1:" + kafkaPort);
  }

  private Daemon ictus(Map<String, String> environment, Object... arguments) throws IOException {
    List<Object> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.addAll(IctusProcess.QUICK_START);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(arguments));
    return new Daemon(folder, arguments[0].toString(), environment, command);
  }

  private void awaitScored(int seconds) {
    web.awaitJson("/api/v1/beds/bed", bed -> bed.at("/session/seconds").asInt() == seconds);
  }

  private static void recordUntil(int second, byte[] edf, Path file) throws IOException {
    int header = Integer.parseInt(new String(edf, HEADER_BYTES_AT, 8, US_ASCII).trim());
    int end = header + (edf.length - header) / SECONDS * second;
    Files.write(
        file, Arrays.copyOfRange(edf, (int) Files.size(file), end), StandardOpenOption.APPEND);
  }
}
