package io.ictus.cli.train;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.cli.options.InputOptions;
import io.ictus.cli.options.ModelOptions;
import io.ictus.cli.options.OptionChecks;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.OutputFile;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.inference.Scorer;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.Folds;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Timeline;
import io.ictus.training.report.Report;
import io.ictus.training.run.CrossValidation;
import io.ictus.training.run.Ensemble;
import io.ictus.training.run.PredictorRun;
import io.ictus.training.score.Curve;
import io.ictus.training.score.Outcome;
import io.ictus.training.score.ScoreSeries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "evaluate",
    description =
        "Score a model, a folder of detections, or a way of training, against labelled recordings.")
final class EvaluateCommand implements Callable<Integer> {
  static final String DATA =
      "Folders of labelled recordings: BIDS with SzCORE events, in any format that detect reads, or CHB-MIT or Siena as downloaded.";

  private final Terminal terminal;

  @Spec private CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "DATA", description = DATA)
  private List<Path> data = new ArrayList<>();

  @Option(
      names = "--subject",
      paramLabel = "SUBJECT",
      split = ",",
      description = "Report on these subjects only.")
  private List<String> subjects = new ArrayList<>();

  @Option(
      names = "--detections",
      paramLabel = "DIR",
      description = "Score these SzCORE *_events.tsv files, from any detector, not a model.")
  private @Nullable Path detections;

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "Train and score the networks of --network in K folds by subject.")
  private @Nullable Integer folds;

  @Option(
      names = "--test",
      paramLabel = "DATA",
      description =
          "With --folds: report on these recordings, each scored by a fold that was trained without its subject.")
  private List<Path> test = new ArrayList<>();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a page with the curve and a timeline of each recording.")
  private @Nullable Path html;

  @Mixin private final InputOptions.OfFiles input = new InputOptions.OfFiles();
  @Mixin private final ModelOptions model = new ModelOptions();
  @Mixin private final NetworkOptions networks = new NetworkOptions();

  EvaluateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    OptionChecks.refuse(spec, "when measuring", "--arm-unproven");
    Optional<Scorer> predictor = model.loadPredictor();
    if (predictor.isPresent()) {
      OptionChecks.refuse(
          spec,
          "with --predictor",
          "--detections",
          "--folds",
          "--model",
          "--sensitivity",
          "--html");
      refuseTraining("with --predictor");
      evaluatePredictor(predictor.get());
      return ExitStatus.DONE;
    }
    Report report;
    if (detections != null) {
      OptionChecks.refuse(
          spec,
          "with --detections",
          "--channel",
          "--folds",
          "--model",
          "--provider",
          "--sensitivity");
      refuseTraining("with --detections");
      report = ofDetections(detections);
    } else if (folds != null) {
      OptionChecks.refuse(spec, "with --folds", "--model", "--provider");
      report = ofFolds(folds);
    } else {
      refuseTraining("without --folds");
      report = ofModel();
    }
    if (json) {
      terminal.print(report.toJson());
    } else {
      report.toText().forEach(terminal::print);
    }
    if (html != null) {
      OutputFile.write(html, report.toHtml().getBytes(UTF_8));
    }
    return ExitStatus.DONE;
  }

  private void refuseTraining(String when) {
    OptionChecks.refuse(
        spec, when, "--test", "--network", "--preset", "--seed", "--initial-weights", "--work-dir");
  }

  private void evaluatePredictor(Scorer predictor) throws IOException {
    try (predictor;
        Progress progress = terminal.progress("scoring")) {
      List<Recording> recordings = Folds.onePatient(read(data), subjects);
      ObjectNode figures =
          PredictorRun.evaluate(predictor, new Timeline(recordings), progress)
              .toJson()
              .put("simulated", recordings.stream().anyMatch(Recording::simulated));
      if (json) {
        terminal.print(figures);
      } else {
        new ModelsCommand(terminal)
            .outline(
                "",
                "Predictor "
                    + predictor.manifest().name()
                    + " on the recordings after its training",
                figures);
      }
    }
  }

  private Report ofModel() throws IOException {
    List<Recording> recordings = chosen(read(data));
    try (Ward ward = model.load(terminal, null);
        Progress progress = terminal.progress("scoring")) {
      ModelManifest manifest = ward.detector().manifest();
      List<ScoreSeries> series = ScoreSeries.of(recordings, ward.detector(), progress);
      Set<String> seen =
          Stream.of("subjects", "thresholdSubjects")
              .flatMap(
                  field ->
                      manifest.training().findValues(field).stream().flatMap(JsonNode::valueStream))
              .map(JsonNode::asText)
              .collect(Collectors.toSet());
      long familiar =
          recordings.stream().map(Recording::subject).distinct().filter(seen::contains).count();
      return new Report(
          "Model " + manifest.name(),
          series.stream().map(one -> one.alerts(manifest.policy())).toList(),
          series,
          Curve.of(series, manifest.policy()),
          familiar == 0
              ? List.of()
              : List.of(
                  "The model was trained or tuned on "
                      + Formats.count(familiar, "subject")
                      + " of the same name as here. Its figures on them say little."));
    }
  }

  private Report ofFolds(int count) throws IOException {
    Ensemble ensemble = networks.ensemble(NetworkOptions.DETECTOR, model.channel());
    List<Recording> recordings = read(data);
    List<Recording> reported = chosen(test.isEmpty() ? recordings : read(test));
    CrossValidation validation =
        new CrossValidation(ensemble, recordings, count, networks.workshop(terminal));
    CrossValidation.Result result = validation.resultOn(reported, model.sensitivity());
    String names =
        ensemble.parts().stream()
            .map(part -> part.recipe().architecture().toString())
            .collect(Collectors.joining(" + "));
    return new Report(
        names + ", " + count + " folds by subject",
        result.outcomes(),
        result.series(),
        Curve.of(result.series(), ensemble.pattern()),
        List.of());
  }

  private Report ofDetections(Path folder) throws IOException {
    return new Report(
        "Detections in " + folder,
        Outcome.readAll(chosen(read(data)), folder),
        List.of(),
        new Curve(List.of()),
        List.of(
            "Event files do not say when an alert was raised. Delays here are to the detected onset."));
  }

  private List<Recording> read(List<Path> folders) throws IOException {
    return Datasets.read(folders, input.get(), warning -> terminal.note("warning: " + warning));
  }

  private List<Recording> chosen(List<Recording> recordings) {
    return subjects.isEmpty() ? recordings : Folds.only(recordings, subjects);
  }
}
