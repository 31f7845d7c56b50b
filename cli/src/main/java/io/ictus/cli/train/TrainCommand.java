package io.ictus.cli.train;

import io.ictus.cli.options.ChannelOption;
import io.ictus.cli.options.InputOptions;
import io.ictus.cli.options.OptionChecks;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.Folds;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Timeline;
import io.ictus.training.fit.Recipe;
import io.ictus.training.run.AdaptationRun;
import io.ictus.training.run.Ensemble;
import io.ictus.training.run.PredictorRun;
import io.ictus.training.run.SegmentRun;
import io.ictus.training.run.TrainingRun;
import io.ictus.training.segment.SegmentSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "train",
    description =
        "Train a detector, adapt one to a patient, or train a patient's predictor, and write it as a bundle.")
final class TrainCommand implements Callable<Integer> {
  enum Task {
    DETECTION,
    THREE_STATE,
    FIVE_STATE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private static final int ADAPTING_EXAMPLES = 2 * Recipe.MIN_EXAMPLES;

  private final Terminal terminal;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description = EvaluateCommand.DATA + " Or one collection of segments, such as Bonn.")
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
      names = "--task",
      paramLabel = "TASK",
      description =
          "${COMPLETION-CANDIDATES}. The last two predict seizures, for --subject. Default: ${DEFAULT-VALUE}.")
  private Task task = Task.DETECTION;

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

  @Option(
      names = "--from",
      paramLabel = "MODEL",
      description = "Adapt this detector, such as default, to --subject.")
  private @Nullable String from;

  @Option(
      names = "--subject",
      paramLabel = "SUBJECT",
      description = "The patient, when adapting or predicting.")
  private @Nullable String subject;

  @Option(
      names = "--first-seizures",
      paramLabel = "N",
      description =
          "How many of the patient's seizures to train on. The later ones measure the result. Default: half.")
  private @Nullable Integer firstSeizures;

  @Mixin private final InputOptions.OfFiles input = new InputOptions.OfFiles();
  @Mixin private final NetworkOptions networks = new NetworkOptions();
  @Mixin private final ChannelOption channel = new ChannelOption();
  @Mixin private final PredictionOptions prediction = new PredictionOptions();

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
    ModelManifest.requireName("a model's name", modelName);
    Optional<SegmentSet> segments =
        data.size() == 1 ? SegmentSet.find(data.get(0)) : Optional.empty();
    ModelBundle bundle =
        segments.isPresent() ? onSegments(modelName, segments.get()) : onRecordings(modelName);
    bundle.write(out);
    new ModelsCommand(terminal).describe(out.toString(), bundle);
    return ExitStatus.DONE;
  }

  private ModelBundle onRecordings(String modelName) throws IOException {
    List<Recording> recordings =
        Datasets.read(data, input.get(), warning -> terminal.note("warning: " + warning));
    makeOutFolder();
    return task == Task.DETECTION
        ? detector(modelName, recordings)
        : predictor(modelName, recordings);
  }

  private ModelBundle onSegments(String modelName, SegmentSet segments) throws IOException {
    try (segments) {
      String when = "for the segments of " + segments.publication();
      OptionChecks.refuse(spec, when, PredictionOptions.NAMES);
      OptionChecks.refuse(
          spec,
          when,
          "--task",
          "--leave-out",
          "--folds",
          "--from",
          "--subject",
          "--first-seizures",
          "--channel",
          "--rate",
          "--stream",
          "--unit",
          "--channel-map");
      String usual =
          segments.publication().isMultichannel()
              ? NetworkOptions.MANY_CHANNELS
              : NetworkOptions.ONE_CHANNEL;
      Ensemble ensemble = networks.ensemble(usual, channel);
      makeOutFolder();
      return new SegmentRun(modelName, ensemble).on(segments, networks.workshop(terminal));
    }
  }

  /**
   * Creates the output folder before training, so that a bad path fails at once and not hours
   * later.
   */
  private void makeOutFolder() throws IOException {
    Files.createDirectories(out);
  }

  private ModelBundle detector(String modelName, List<Recording> recordings) throws IOException {
    OptionChecks.refuse(spec, "for detection", PredictionOptions.NAMES);
    if (from == null) {
      OptionChecks.refuse(
          spec, "without --from or a prediction --task", "--subject", "--first-seizures");
      return new TrainingRun(
              modelName,
              networks.ensemble(NetworkOptions.DETECTOR, channel),
              Set.copyOf(leftOut),
              folds)
          .on(recordings, networks.workshop(terminal));
    }
    OptionChecks.refuse(
        spec,
        "with --from",
        "--leave-out",
        "--folds",
        "--network",
        "--preset",
        "--initial-weights");
    ModelBundle base = channel.applyTo(ModelBundle.open(from));
    channel.requireUse(base.manifest().frames());
    Timeline patient = patient(recordings);
    return new AdaptationRun(modelName, base, ADAPTING_EXAMPLES, networks.seed())
        .on(
            patient,
            firstSeizures(patient),
            Folds.without(recordings, patient.recordings()),
            networks.workshop(terminal));
  }

  private ModelBundle predictor(String modelName, List<Recording> recordings) throws IOException {
    OptionChecks.refuse(spec, "for prediction", "--leave-out", "--folds", "--from");
    Timeline patient = patient(recordings);
    return new PredictorRun(
            modelName,
            networks.ensemble(NetworkOptions.PREDICTOR, channel),
            prediction.states(task == Task.THREE_STATE ? 1 : 3),
            prediction.settings())
        .on(patient, firstSeizures(patient), networks.workshop(terminal));
  }

  private Timeline patient(List<Recording> recordings) {
    return new Timeline(
        Folds.onePatient(recordings, subject == null ? List.of() : List.of(subject)));
  }

  private int firstSeizures(Timeline patient) {
    return firstSeizures != null ? firstSeizures : Math.max(1, patient.seizures().size() / 2);
  }
}
