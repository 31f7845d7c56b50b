package io.ictus.cli.train;

import io.ictus.cli.options.OptionChecks;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.paper.Experiment;
import io.ictus.training.paper.Paper;
import io.ictus.training.paper.Result;
import io.ictus.training.paper.Split;
import io.ictus.training.paper.Task;
import io.ictus.training.segment.Publication;
import io.ictus.training.segment.SegmentSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reproduce",
    description = "Run a paper's experiment: train and test its network, fold by fold.")
final class ReproduceCommand implements Callable<Integer> {
  private static final int MAX_FOLDS = 1000;

  private final Terminal terminal;

  @Parameters(paramLabel = "PAPER", description = "${COMPLETION-CANDIDATES}.")
  private Paper paper = Paper.PMM;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      required = true,
      description =
          "Bonn, the UCI table, Bern-Barcelona, Delhi, SWEC-ETHZ or Kramer's ECoG, zipped or not; or labelled scalp recordings.")
  private Path data = Path.of("");

  @Option(
      names = "--task",
      paramLabel = "CLASSES",
      split = ",",
      description =
          "As in AB-CD-E or interictal+preictal-ictal. Several are run in turn. Default: ABCD-E, or each of the data's classes.")
  private List<String> tasks = new ArrayList<>();

  @Option(
      names = "--split",
      paramLabel = "UNIT",
      split = ",",
      description =
          "window assigns windows to folds at random, which overstates accuracy; recording keeps each recording whole. Default: the paper's.")
  private List<Split> splits = new ArrayList<>();

  @Option(names = "--folds", paramLabel = "N", description = "Default: 10.")
  private @Nullable Integer folds;

  @Option(names = "--max-folds", paramLabel = "N", description = "Run only the first N folds.")
  private int maxFolds = MAX_FOLDS;

  @Option(
      names = "--examples",
      paramLabel = "N",
      description = "How many windows each network is shown. Default: a few epochs.")
  private @Nullable Integer examples;

  @Option(names = "--json", description = "Print each result as a line of JSON.")
  private boolean json;

  @Mixin private final FittingOptions fitting = new FittingOptions();

  ReproduceCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    OptionChecks.requireRange("--folds", folds, 2, MAX_FOLDS);
    if (maxFolds < 1) {
      throw new InvalidInputException("--max-folds is at least 1, not " + maxFolds);
    }
    Experiment.Settings settings =
        new Experiment.Settings(
            fitting.preset(), examples, fitting.seed(), fitting.initialWeights());
    try (SegmentSet segments =
        SegmentSet.open(data, warning -> terminal.note("warning: " + warning))) {
      Publication publication = segments.publication();
      List<Task> chosen =
          tasks.isEmpty()
              ? List.of(Task.usual(publication))
              : tasks.stream().map(text -> Task.parse(text, publication)).toList();
      Experiment experiment = new Experiment(paper, segments, settings, fitting.workshop(terminal));
      for (Task task : chosen) {
        for (Split split : splits.isEmpty() ? List.of(paper.split(publication)) : splits) {
          print(experiment.run(task, split, folds, maxFolds));
        }
      }
    }
    return ExitStatus.DONE;
  }

  private void print(Result result) {
    if (json) {
      terminal.print(result.toJson());
    } else {
      result.toLines().forEach(terminal::print);
    }
  }
}
