package io.ictus.cli.options;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.service.ModelWatch;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.model.Ward;
import io.ictus.model.alert.Sensitivity;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Chooses models, the beds that they score, and what runs them. */
@API(status = INTERNAL)
public final class ModelOptions {
  enum ProviderChoice {
    AUTO,
    TENSORRT,
    CUDA,
    CPU;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final String ANY_BED = "";

  @Option(
      names = "--model",
      paramLabel = "[BED=]DIR",
      description = "A model bundle, for every bed or for one. Default: the built-in one.")
  private List<String> models = new ArrayList<>();

  @Option(
      names = "--spare-model",
      paramLabel = "DIR",
      description = "A detector that a bed can be given while the service runs.")
  private List<String> spares = new ArrayList<>();

  @Option(
      names = "--predictor",
      paramLabel = "[BED=]DIR",
      description = "Arm a patient's predictor on a bed. Default: prediction off.")
  private List<String> predictors = new ArrayList<>();

  @Option(
      names = "--arm-unproven",
      description = "Arm a predictor although it has not passed its chance test.")
  private boolean armUnproven;

  @Option(
      names = "--provider",
      paramLabel = "NAME",
      description =
          "One of ${COMPLETION-CANDIDATES}. The default, auto, takes the first that works.")
  private ProviderChoice provider = ProviderChoice.AUTO;

  @Option(
      names = "--sensitivity",
      paramLabel = "LEVEL",
      description =
          "${COMPLETION-CANDIDATES}. Higher finds more seizures and gives more false alerts. Default: normal.")
  private @Nullable Sensitivity sensitivity;

  @Mixin private final ChannelOption channel = new ChannelOption();

  private final List<ModelWatch.Source> sources = new ArrayList<>();
  private @Nullable Path defaultModelFolder;
  private @Nullable Path data;
  private boolean scores = true;

  /**
   * Names the folder whose bundle, once it exists, is the detector unless --model gives one for all
   * beds.
   */
  public ModelOptions orElse(Path folder) {
    defaultModelFolder = folder;
    return this;
  }

  /**
   * Gives the models a service's data folder, for the usual detector, TensorRT's engines and the
   * last good bundles.
   *
   * @param scoring whether this process scores; if not, no network is loaded
   */
  public ModelOptions servedFrom(Path dataFolder, boolean scoring) {
    data = dataFolder;
    scores = scoring;
    return orElse(dataFolder.resolve("model"));
  }

  /** Where the loaded models came from, and how to load each anew. */
  public List<ModelWatch.Source> sources() {
    return List.copyOf(sources);
  }

  public ChannelOption channel() {
    return channel;
  }

  public boolean isDefault() {
    return models.isEmpty()
        && !channel.isGiven()
        && spares.isEmpty()
        && predictors.isEmpty()
        && !armUnproven
        && provider == ProviderChoice.AUTO
        && sensitivity == null;
  }

  public Sensitivity sensitivity() {
    return Objects.requireNonNullElse(sensitivity, Sensitivity.NORMAL);
  }

  /** Adds a predictor, unless the user has chosen their own. */
  public ModelOptions predicting(String bed, String bundle) {
    predictors = predictors.isEmpty() ? List.of(bed + "=" + bundle) : predictors;
    return this;
  }

  /**
   * Loads the models and says where they run. {@code onlyBed} is the bed of a command that has one.
   */
  public Ward load(Terminal terminal, @Nullable String onlyBed) throws IOException {
    Map<String, String> detectorFolders = byBed(models, ANY_BED);
    Map<String, String> predictorFolders = byBed(predictors, onlyBed == null ? ANY_BED : onlyBed);
    if (predictorFolders.containsKey(ANY_BED)) {
      throw new InvalidInputException(
          "a predictor belongs to one patient; give it as --predictor BED=DIR");
    }
    ModelFolders folders =
        new ModelFolders(data == null ? null : new AcceptedBundles(data), terminal::note);
    Map<String, ModelFolder> armed = new HashMap<>();
    for (Map.Entry<String, String> bed : predictorFolders.entrySet()) {
      folders
          .predictor(
              bed.getValue(),
              (bundle, location) ->
                  start(requireProven(requireKind(bundle, location, true)), terminal::note))
          .ifPresent(folder -> armed.put(bed.getKey(), folder));
    }
    ModelFolder.Starter starter =
        (bundle, location) ->
            start(atSensitivity(requireKind(bundle, location, false)), terminal::note);
    ModelFolder usual =
        defaultModelFolder == null || detectorFolders.containsKey(ANY_BED)
            ? folders.detector(detectorFolders.getOrDefault(ANY_BED, ModelBundle.DEFAULT), starter)
            : folders.detectorOrBuiltIn(defaultModelFolder, starter);
    detectorFolders.remove(ANY_BED);
    Map<String, ModelFolder> own = new HashMap<>();
    for (Map.Entry<String, String> bed : detectorFolders.entrySet()) {
      own.put(bed.getKey(), folders.detector(bed.getValue(), starter));
    }
    List<ModelFolder> spare = new ArrayList<>();
    for (String location : spares) {
      spare.add(folders.detector(location, starter));
    }
    folders.refuseTakenNames();
    Ward ward =
        new Ward(
            usual.scorer(),
            scorersOf(own),
            scorersOf(armed),
            spare.stream().map(ModelFolder::scorer).toList());
    channel.requireUse(ward.frames());
    sources.addAll(folders.accept());
    terminal.note(describe(ward, scorersOf(own)));
    return ward;
  }

  /** Loads the last --predictor for evaluation, whether or not it passed its chance test. */
  public Optional<Scorer> loadPredictor() throws IOException {
    if (predictors.isEmpty()) {
      return Optional.empty();
    }
    String location = predictors.get(predictors.size() - 1);
    return Optional.of(start(requireKind(ModelBundle.open(location), location, true), note -> {}));
  }

  private String describe(Ward ward, Map<String, Scorer> bedDetectors) {
    Scorer detector = ward.detector();
    String place = scores ? detector.provider().toString() : "the model servers";
    if (scores
        && provider == ProviderChoice.AUTO
        && detector.provider() == Provider.CPU
        && !detector.missesGpu()) {
      place += " (not a GPU build)";
    }
    String own =
        bedDetectors.entrySet().stream()
            .map(bed -> "; " + bed.getKey() + " has " + bed.getValue().manifest().name())
            .sorted()
            .collect(Collectors.joining());
    return "Model %s runs on %s%s; %s."
        .formatted(detector.manifest().name(), place, own, ward.describePrediction());
  }

  private static Map<String, Scorer> scorersOf(Map<String, ModelFolder> byBed) {
    return byBed.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, bed -> bed.getValue().scorer()));
  }

  private ModelBundle atSensitivity(ModelBundle bundle) {
    return sensitivity == null ? bundle : bundle.at(sensitivity);
  }

  private Scorer start(ModelBundle bundle, Consumer<String> notes) {
    if (!scores) {
      return Scorer.withoutNetworks(channel.applyTo(bundle));
    }
    Scorer scorer =
        Scorer.load(
            channel.applyTo(bundle),
            provider == ProviderChoice.AUTO
                ? List.of(Provider.values())
                : List.of(Provider.valueOf(provider.name())),
            data == null ? null : data.resolve("engines"));
    scorer.passedOver().forEach(reason -> notes.accept("warning: " + reason));
    return scorer;
  }

  private ModelBundle requireProven(ModelBundle bundle) {
    if (!armUnproven && !requireNonNull(bundle.manifest().predictor()).passedChanceTest()) {
      throw new InvalidInputException(
          "predictor "
              + bundle.manifest().name()
              + " has not passed its chance test, so it is not armed; --arm-unproven overrides that");
    }
    return bundle;
  }

  private static ModelBundle requireKind(ModelBundle bundle, String location, boolean predictor) {
    if ((bundle.manifest().predictor() != null) != predictor) {
      throw new InvalidInputException(
          location
              + (predictor
                  ? " is a detector; give it as --model"
                  : " is a predictor; give it as --predictor"));
    }
    return bundle;
  }

  private static Map<String, String> byBed(List<String> values, String unnamedBed) {
    Map<String, String> folders = new HashMap<>();
    for (String value : values) {
      int equals = ModelBundle.existsIn(Path.of(value)) ? -1 : value.indexOf('=');
      String bed = equals < 0 ? unnamedBed : value.substring(0, equals);
      if (equals >= 0) {
        Acquisition.checkBed(bed);
      }
      if (folders.put(bed, value.substring(equals + 1)) != null) {
        throw new InvalidInputException(
            "two models of one kind are given for " + (bed.isEmpty() ? "every bed" : bed));
      }
    }
    return folders;
  }
}
