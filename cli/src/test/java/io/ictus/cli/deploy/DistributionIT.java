package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.training.data.SimulatedDataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The archive, unpacked outside the checkout, for a user who is not root and has no home. */
class DistributionIT {

  @TempDir static Path folder;
  private static Path file;

  @BeforeAll
  static void unpack() throws IOException, InterruptedException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    try (Daemon tar =
        new Daemon(
            folder,
            "tar",
            Map.of(),
            List.of("tar", "-xf", Path.of("target/dist/ictus.tar").toAbsolutePath()))) {
      assertThat(tar.awaitStatus()).as(tar::output).isZero();
    }
    file =
        SimulatedDataset.write(
                folder, Scenario.background(1, 90).withSeizure(20, 40), seconds -> {})
            .get(0);
  }

  /**
   * The JDK folders in ICTUS_JAVA_HOMES, separated as in PATH, or else this one. CI names 17 and
   * 25.
   */
  static List<String> javas() {
    List<String> named =
        Stream.of(System.getenv().getOrDefault("ICTUS_JAVA_HOMES", "").split(":"))
            .filter(home -> !home.isEmpty())
            .toList();
    return named.isEmpty() ? List.of(System.getProperty("java.home")) : named;
  }

  @ParameterizedTest
  @MethodSource("javas")
  void theDemoAndAReplayRun(String java) throws IOException, InterruptedException {
    // Unlike in the other tests, each Java verifies the classes as it does for a user.
    Map<String, String> environment =
        Map.of(
            "JAVA_HOME",
            java,
            "HOME",
            "/nonexistent",
            "ICTUS_JAVA_OPTS",
            "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djava.io.tmpdir=" + folder);
    try (Daemon demo =
            new Daemon(
                folder,
                "demo",
                environment,
                unprivileged("ictus", "demo", "--port", "0", "--history-hours", "0"));
        Daemon replay =
            new Daemon(
                folder,
                "replay",
                environment,
                unprivileged("ictus", "replay", file.toString(), "--speed", "max"))) {
      new Web(demo.awaitOutput("Ward: (\\S+)/ "), "none")
          .awaitJson("/api/v1/beds/bed-1", bed -> bed.at("/session/seconds").asInt() > 0);
      demo.stop();
      assertThat(replay.awaitStatus()).as(replay::output).isZero();
      assertThat(replay.output()).contains("ICTAL RAISED");
      assertThat(demo.output() + replay.output()).doesNotContain("WARNING", "Exception");
    }
  }

  @Test
  void theSzcoreEntryPointWritesTheEventsThatItIsAskedFor()
      throws IOException, InterruptedException {
    Map<String, String> environment =
        Map.of(
            "SZCORE_DATA",
            folder.toString(),
            "SZCORE_OUTPUT",
            folder.resolve("output").toString(),
            "INPUT",
            folder.relativize(file).toString(),
            "OUTPUT",
            "sub 1/found.tsv");
    try (Daemon entry = new Daemon(folder, "szcore", environment, unprivileged("ictus-szcore"))) {
      assertThat(entry.awaitStatus()).as(entry::output).isZero();
    }
    assertThat(Files.readAllLines(folder.resolve("output/sub 1/found.tsv")))
        .satisfiesExactly(
            header -> assertThat(header).startsWith("onset\tduration\teventType"),
            event -> assertThat(event).contains("\tsz\t"));
  }

  private static List<String> unprivileged(String program, String... arguments) {
    List<String> command =
        new ArrayList<>(
            System.getProperty("user.name").equals("root")
                ? List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups")
                : List.of());
    command.add(folder.resolve("ictus/bin").resolve(program).toString());
    command.addAll(List.of(arguments));
    return command;
  }
}
