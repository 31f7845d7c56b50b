package io.ictus.cli.ingest;

import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.SimulatedDataset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    description =
        "Write simulated, labelled recordings as a BIDS folder, to try the other commands on.")
final class SimulateCommand implements Callable<Integer> {
  private static final int MAX_SUBJECTS = 999;
  private static final long MAX_SECONDS = 7 * 86_400;

  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", description = "Where to write. No file is overwritten.")
  private Path folder = Path.of("");

  @Option(
      names = "--subjects",
      paramLabel = "N",
      description = "How many patients. Default: ${DEFAULT-VALUE}.")
  private int subjects = 1;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "How long each is recorded, in files of up to an hour. Default: ${DEFAULT-VALUE}.")
  private long seconds = 300;

  @Mixin private final ScenarioOptions scenarios = new ScenarioOptions();

  SimulateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (subjects < 1 || subjects > MAX_SUBJECTS || seconds > MAX_SECONDS) {
      throw new InvalidInputException(
          "simulate writes 1 to %s subjects of up to %s s".formatted(MAX_SUBJECTS, MAX_SECONDS));
    }
    try (Progress progress = terminal.progress("simulating")) {
      for (int s = 0; s < subjects; s++) {
        int before = s;
        SimulatedDataset.write(
                folder,
                scenarios.patient(s, seconds),
                written -> progress.accept((before + written / seconds) / subjects))
            .forEach(file -> terminal.print(file.toString()));
      }
    }
    return ExitStatus.DONE;
  }
}
