package io.ictus.cli.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ictus.cli.IctusProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs {@link LslScenarios} in a network namespace with nothing but loopback. The soak follows a
 * stream without a source id through the whole command, and not only through its reader.
 */
@Tag("soak")
class LslIT {
  @TempDir Path folder;

  @Test
  void realOutletsAreListedScoredAndToldApart() throws Exception {
    require(!System.getenv().getOrDefault("ICTUS_LIBLSL", "").isEmpty(), "ICTUS_LIBLSL is not set");
    Path log = folder.resolve("log.txt");
    require(
        succeedsInNamespace(List.of("true"), log),
        "unshare and ip cannot make a network namespace: " + Files.readString(log));

    // Loopback has no multicast, so liblsl finds a second outlet only by trying a peer's ports.
    Path settings =
        Files.writeString(
            folder.resolve("lsl_api.cfg"), "[lab]\nKnownPeers = {127.0.0.1}\n[log]\nlevel = -2\n");
    List<String> java = new ArrayList<>(List.of("env", "LSLAPICFG=" + settings));
    // conda's liblsl needs the C++ library that comes with it, and Java would load the system's.
    Path cpp = Path.of(System.getenv("ICTUS_LIBLSL")).resolveSibling("libstdc++.so.6");
    if (Files.exists(cpp)) {
      java.add("LD_PRELOAD=" + cpp);
    }
    java.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    java.addAll(IctusProcess.QUICK_START);
    java.addAll(List.of("-Dai.djl.offline=true", "-DOPT_OUT_TRACKING=true"));
    java.add("-Dictus.soak=" + Boolean.getBoolean("ictus.soak"));
    java.addAll(List.of("-cp", System.getProperty("java.class.path")));
    java.addAll(List.of(LslScenarios.class.getName(), folder.toString()));
    boolean passed = succeedsInNamespace(java, log);
    assertThat(passed).as("%s", Files.readString(log)).isTrue();
  }

  /** Skips the test, or fails it where nothing may be skipped. */
  private static void require(boolean condition, String lack) {
    assumeTrue(condition || System.getenv("CI") != null, lack);
    assertThat(condition).as("%s", lack).isTrue();
  }

  private static boolean succeedsInNamespace(List<String> program, Path log)
      throws IOException, InterruptedException {
    String script =
        "PATH=$PATH:/usr/sbin:/sbin exec unshare -rn sh -c 'ip link set lo up && exec \"$@\"' sh \"$@\"";
    List<String> command = new ArrayList<>(List.of("sh", "-c", script, "sh"));
    command.addAll(program);
    Files.writeString(log, "");
    Process process;
    try {
      process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
    } catch (IOException e) {
      Files.writeString(log, e.toString());
      return false;
    }
    try {
      return process.waitFor(5, TimeUnit.MINUTES) && process.exitValue() == 0;
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
