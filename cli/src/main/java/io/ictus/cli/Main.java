package io.ictus.cli;

import io.ictus.cli.terminal.Terminal;
import io.ictus.model.Djl;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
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
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    Djl.keepOffline();
    Terminal terminal = Terminal.ofProcess();
    CountDownLatch tidy = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> terminal.stopAndAwait(tidy)));
    AtomicInteger signalled = new AtomicInteger();
    Signals.onStop(
        signal -> {
          signalled.compareAndSet(0, signal);
          terminal.stopAndAwait(tidy);
          // If it has given up, the hook must not wait all over again.
          tidy.countDown();
          System.exit(signalled.get());
        });
    int status = ExitStatus.FAILED;
    try {
      status = run(terminal, arguments);
    } catch (Error e) {
      status = ExitStatus.report(e, terminal);
    } finally {
      tidy.countDown();
      System.exit(signalled.get() == 0 ? status : signalled.get());
    }
  }

  /** Runs one command and returns its exit status. */
  static int run(Terminal terminal, String... arguments) {
    CommandLine ictus =
        new CommandLine(new Main())
            .addSubcommand(new DemoCommand(terminal))
            .addSubcommand(new ServeCommand(terminal))
            .addSubcommand(new ReplayCommand(terminal))
            .addSubcommand(new DetectCommand(terminal))
            .addSubcommand(
                new CommandLine(new IngestCommand())
                    .addSubcommand(new LslCommand(terminal))
                    .addSubcommand(new FollowCommand(terminal))
                    .addSubcommand(new IngestCommand.Simulated(terminal)))
            .addSubcommand(new AlertsCommand(terminal))
            .addSubcommand(new TokenCommand(terminal))
            .addSubcommand(new InspectCommand(terminal))
            .addSubcommand(new SimulateCommand(terminal))
            .addSubcommand(new TrainCommand(terminal))
            .addSubcommand(new EvaluateCommand(terminal))
            .addSubcommand(new ModelsCommand(terminal))
            .addSubcommand(new BenchCommand(terminal))
            .addSubcommand(new RenderCommand(terminal))
            .addSubcommand(new ReproduceCommand(terminal))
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
    try {
      return ictus.execute(
          arguments.length == 0
              ? new String[] {"--help"}
              : Configuration.complete(System.getenv(), arguments));
    } catch (IOException | InvalidInputException e) {
      return ExitStatus.report(e, terminal);
    }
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
