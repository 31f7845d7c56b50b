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

  /**
   * Names the folder whose bundle, once it exists, is the detector unless --model gives one for all
   * beds.
   */
  public ModelOptions orElse(Path folder) {
    defaultModelFolder = folder;
    return this;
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
    Path usual = detectorFolders.containsKey(ANY_BED) ? null : defaultModelFolder;
    boolean folderHasNoBundle = usual != null && !ModelBundle.existsIn(usual);
    detectorFolders.putIfAbsent(
        ANY_BED, usual == null || folderHasNoBundle ? ModelBundle.DEFAULT : usual.toString());
    Map<String, Scorer> detectors = new HashMap<>();
    Map<String, Scorer> armed = new HashMap<>();
    for (Map.Entry<String, String> bed : predictorFolders.entrySet()) {
      armed.put(
          bed.getKey(),
          watched(bed.getValue(), location -> start(requireProven(open(location, true)))));
    }
    Map<Path, Scorer> loaded = new HashMap<>();
    for (Map.Entry<String, String> bed : detectorFolders.entrySet()) {
      detectors.put(bed.getKey(), detector(bed.getValue(), loaded));
    }
    List<Scorer> spare = new ArrayList<>();
    for (String location : spares) {
      spare.add(detector(location, loaded));
    }
    Ward ward = new Ward(requireNonNull(detectors.remove(ANY_BED)), detectors, armed, spare);
    channel.requireUse(ward.frames());
    if (usual != null && folderHasNoBundle) {
      sources.add(new ModelWatch.Source(usual, ward.detector(), this::startDetector));
    }
    String own =
        detectors.entrySet().stream()
            .map(bed -> "; " + bed.getKey() + " has " + bed.getValue().manifest().name())
            .sorted()
            .collect(Collectors.joining());
    terminal.note(
        "Model "
            + ward.detector().manifest().name()
            + " runs on "
            + ward.detector().provider()
            + own
            + "; "
            + ward.describePrediction()
            + ".");
    return ward;
  }

  /** Loads the last --predictor for evaluation, whether or not it passed its chance test. */
  public Optional<Scorer> loadPredictor() throws IOException {
    return predictors.isEmpty()
        ? Optional.empty()
        : Optional.of(start(open(predictors.get(predictors.size() - 1), true)));
  }

  /** Beds that name the same folder share its model. */
  private Scorer detector(String location, Map<Path, Scorer> loaded) throws IOException {
    Path key = Path.of(location).toAbsolutePath().normalize();
    Scorer scorer = loaded.get(key);
    if (scorer == null) {
      scorer = watched(location, this::startDetector);
      loaded.put(key, scorer);
    }
    return scorer;
  }

  private Scorer watched(String location, ModelWatch.Loader loader) throws IOException {
    Scorer scorer = loader.load(location);
    if (!ModelBundle.BUILT_IN.contains(location)) {
      sources.add(new ModelWatch.Source(Path.of(location), scorer, loader));
    }
    return scorer;
  }

  private Scorer startDetector(String location) throws IOException {
    ModelBundle bundle = open(location, false);
    return start(sensitivity == null ? bundle : bundle.at(sensitivity));
  }

  private Scorer start(ModelBundle bundle) {
    return Scorer.load(
        channel.applyTo(bundle),
        provider == ProviderChoice.AUTO
            ? List.of(Provider.values())
            : List.of(Provider.valueOf(provider.name())));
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

  private static ModelBundle open(String location, boolean predictor) throws IOException {
    ModelBundle bundle = ModelBundle.open(location);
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
