package io.ictus.cli;

import io.ictus.cli.terminal.Terminal;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.Recording;
import io.ictus.training.run.TrainingRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "train",
    description =
        "Train a model on labelled recordings, choose its thresholds, and write it as a bundle.")
final class TrainCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(arity = "1..*", paramLabel = "DATA", description = EvaluateCommand.DATA)
  private List<Path> data = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Where to write the bundle.")
  private Path out = Path.of("");

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "What alerts call the model. Default: the name of --out.")
  private @Nullable String name;

  @Option(
      names = "--leave-out",
      paramLabel = "SUBJECT",
      split = ",",
      description = "Subjects to keep from training and thresholds, and to measure the model on.")
  private List<String> leftOut = new ArrayList<>();

  @Option(
      names = "--folds",
      paramLabel = "K",
      description =
          "Choose thresholds by K-fold cross-validation, and train on all subjects. Default: choose them on a fifth of the subjects, who are not trained on.")
  private int folds;

  @Mixin private final NetworkOptions networks = new NetworkOptions();

  TrainCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (ModelBundle.existsIn(out)) {
      throw new InvalidInputException(
          out + " holds a model already; remove it or choose another --out");
    }
    String modelName =
        name != null ? name : String.valueOf(out.toAbsolutePath().normalize().getFileName());
    TrainingRun run = new TrainingRun(modelName, networks.ensemble(), Set.copyOf(leftOut), folds);
    List<Recording> recordings =
        Datasets.read(data, warning -> terminal.note("warning: " + warning));
    // Now, so that hours of training do not end at a folder that cannot be made.
    Files.createDirectories(out);
    ModelBundle bundle = run.on(recordings, networks.workshop(terminal));
    bundle.write(out);
    new ModelsCommand(terminal).describe(out.toString(), bundle);
    return ExitStatus.DONE;
  }
}
