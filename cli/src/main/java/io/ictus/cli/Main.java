package io.ictus.cli;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.bench.BenchCommand;
import io.ictus.cli.detect.DetectCommands;
import io.ictus.cli.ingest.IngestCommands;
import io.ictus.cli.render.RenderCommand;
import io.ictus.cli.serve.ServeCommands;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.cli.train.TrainCommands;
import io.ictus.model.Djl;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
    name = "ictus",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    description = "A real-time EEG seizure monitor. Research software, not a medical device.",
    synopsisSubcommandLabel = "COMMAND")
@API(status = INTERNAL)
public final class Main {
  private static final int HOOK_SECONDS = 10;

  private Main() {}

  public static void main(String[] arguments) {
    Djl.keepOffline();
    Terminal terminal = Terminal.ofProcess();
    CountDownLatch finished = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> terminal.stopAndAwait(finished)));
    AtomicInteger signalStatus = new AtomicInteger();
    StopSignals.onStop(
        signal -> {
          signalStatus.compareAndSet(0, signal);
          terminal.stopAndAwait(finished);
          // If that wait timed out, the shutdown hook must not wait a second time.
          finished.countDown();
          exit(signalStatus.get());
        });
    int status = ExitStatus.FAILED;
    try {
      status = run(terminal, arguments);
    } catch (Error e) {
      status = ExitStatus.report(e, terminal);
    } finally {
      finished.countDown();
      exit(signalStatus.get() == 0 ? status : signalStatus.get());
    }
  }

  /** Exits, and halts if a shutdown hook waits for a thread that has hung. */
  private static void exit(int status) {
    CompletableFuture.delayedExecutor(HOOK_SECONDS, TimeUnit.SECONDS, Runnable::run)
        .execute(() -> Runtime.getRuntime().halt(status));
    System.exit(status);
  }

  /** Runs one command and returns its exit status. */
  static int run(Terminal terminal, String... arguments) {
    try {
      return commandLine(terminal)
          .execute(
              arguments.length == 0
                  ? new String[] {"--help"}
                  : ServeCommands.configure(System.getenv(), arguments));
    } catch (IOException | InvalidInputException e) {
      return ExitStatus.report(e, terminal);
    }
  }

  static CommandLine commandLine(Terminal terminal) {
    CommandLine ictus = new CommandLine(new Main());
    Stream.of(
            ServeCommands.all(terminal),
            IngestCommands.all(terminal),
            DetectCommands.all(terminal),
            TrainCommands.all(terminal),
            List.of(new BenchCommand(terminal), new RenderCommand(terminal)))
        .flatMap(List::stream)
        .forEach(ictus::addSubcommand);
    return ictus
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28)
        .setOut(terminal.out())
        .setErr(terminal.err())
        .setParameterExceptionHandler(
            (e, unused) -> {
              String command = e.getCommandLine().getCommandSpec().qualifiedName();
              return ExitStatus.report(
                  new InvalidInputException(e.getMessage() + " (see " + command + " --help)"),
                  terminal);
            })
        .setExecutionExceptionHandler((e, command, parsed) -> ExitStatus.report(e, terminal));
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "Ictus "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}
