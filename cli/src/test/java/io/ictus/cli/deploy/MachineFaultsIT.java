package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The distribution on a machine with a full disk, an unusable temporary folder or a missing locale.
 */
class MachineFaultsIT {
  @TempDir Path folder;

  @BeforeEach
  void simulate() throws IOException {
    Files.createDirectory(folder.resolve("disk"));
    EdfWriter.write(
        new Simulator(Scenario.background(1, 3)),
        LocalDateTime.of(2020, 1, 1, 0, 0),
        folder.resolve("night.edf"),
        seconds -> {});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"size=1m|has 1 MB free", "noexec|is mounted noexec", "ro|cannot be written"})
  void anUnusableTemporaryFolderIsNamedInOneLine(String mount, String cause) throws Exception {
    assertThat(
            onDisk(mount, "ICTUS_JAVA_OPTS=-Djava.io.tmpdir=$PWD/disk \"$ICTUS\" detect night.edf")
                .lines())
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .startsWith("ictus: the temporary folder " + folder.resolve("disk"))
                    .contains(cause, "-Djava.io.tmpdir"),
            line -> assertThat(line).isEqualTo("status 1"));
  }

  @ParameterizedTest
  @CsvSource({
    "detect night.edf --out disk,disk/night_events.tsv",
    "simulate disk --seconds 9,_eeg.edf",
    "token desk --tokens disk/tokens,disk/tokens"
  })
  void aFullDiskIsNamedAndKeepsNoPartOfAFile(String command, String file) throws Exception {
    String output =
        onDisk("size=4k", "head -c 4096 /dev/zero >disk/ballast; \"$ICTUS\" " + command);
    assertThat(output).contains(file + ": No space left").endsWith("status 1\ndisk/ballast\n");
  }

  @Test
  void aNameThatIsNotAsciiOpensInALocaleThatIsNotInstalled() throws Exception {
    assertThat(
            shell(
                "name=$(printf 'agit\\303\\251e.edf'); mv night.edf $name; env -u LC_ALL -u LC_CTYPE LANG=xx_XX.UTF-8 \"$ICTUS\" inspect $name; rm $name"))
        .startsWith("agitée.edf");
  }

  /**
   * Runs a command with a tmpfs on "disk". Returns its output, its status, and the files left
   * there.
   */
  private String onDisk(String mount, String command) throws Exception {
    Files.writeString(
        folder.resolve("script"),
        "mount -t tmpfs -o %s tmpfs disk || exit; %s; echo status $?; find disk -type f"
            .formatted(mount, command));
    String output = shell("unshare -rm sh script");
    assumeThat(output.contains("status") || System.getenv("CI") != null)
        .as("a small disk can be mounted")
        .isTrue();
    return output;
  }

  private String shell(String command) throws Exception {
    try (Daemon shell =
        new Daemon(
            folder,
            "shell",
            Map.of("ICTUS", Daemon.DISTRIBUTION.resolve("bin/ictus").toString()),
            List.of("sh", "-c", command))) {
      shell.awaitStatus();
      return shell.output();
    }
  }
}
