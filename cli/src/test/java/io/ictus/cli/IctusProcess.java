package io.ictus.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** The command as a process of its own, with a private temporary folder. */
public final class IctusProcess implements AutoCloseable {
  /** Options that nearly halve the processor time of a JVM that lives for under a minute. */
  public static final List<String> QUICK_START =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:ReservedCodeCacheSize=128m",
          "-XX:+UseSerialGC",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote");

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Process process;
  private final Path out;
  private final Path err;
  private final Path temporary;

  public IctusProcess(Path folder, Object... arguments) throws IOException {
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    temporary = Files.createTempDirectory(folder, "tmp");
    List<Object> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Djava.io.tmpdir=" + temporary));
    command.addAll(QUICK_START);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(arguments));
    process =
        new ProcessBuilder(command.stream().map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  /** Waits for a match on standard error, and returns its first group. */
  public String awaitNote(String regex) {
    return await()
        .atMost(PATIENCE)
        .until(
            () -> Pattern.compile(regex).matcher(Files.readString(err)).results().findFirst(),
            match -> match.isPresent() || !process.isAlive())
        .orElseThrow(() -> new AssertionError(result()))
        .group(1);
  }

  public void awaitOutput(String text) {
    await().atMost(PATIENCE).until(() -> Files.readString(out).contains(text));
  }

  /** Asks for a stop, as Ctrl-C does. */
  public Run stop() throws InterruptedException {
    process.destroy();
    return finish();
  }

  /** Waits for the end, and checks that nothing was left behind. */
  public Run finish() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    Run run = result();
    assertThat(run.err()).doesNotContain("Exception", "\tat ", "WARN", "ERROR", "gave up");
    assertThat(temporary).isDirectoryNotContaining("glob:**/ictus-*");
    return run;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private Run result() {
    try {
      return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
