package io.ictus.cli;

import io.ictus.cli.terminal.Terminal;
import io.ictus.model.alert.Sensitivity;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Chooses a model and what runs it. */
final class ModelOptions {
  enum Choice {
    AUTO,
    TENSORRT,
    CUDA,
    CPU;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Option(
      names = "--model",
      paramLabel = "DIR",
      description = "A model bundle. Default: the built-in one.")
  private String model = ModelBundle.DEFAULT;

  @Option(
      names = "--provider",
      paramLabel = "NAME",
      description =
          "One of ${COMPLETION-CANDIDATES}. The default, auto, takes the first that works.")
  private Choice provider = Choice.AUTO;

  @Option(
      names = "--sensitivity",
      paramLabel = "LEVEL",
      description =
          "${COMPLETION-CANDIDATES}. Higher finds more seizures and gives more false alerts. Default: normal.")
  private @Nullable Sensitivity sensitivity;

  boolean isDefault() {
    return model.equals(ModelBundle.DEFAULT) && provider == Choice.AUTO && sensitivity == null;
  }

  Sensitivity sensitivity() {
    return Objects.requireNonNullElse(sensitivity, Sensitivity.NORMAL);
  }

  /** Loads the model, and says where it runs. */
  Scorer load(Terminal terminal) throws IOException {
    ModelBundle bundle = ModelBundle.open(model);
    Scorer scorer =
        Scorer.load(
            sensitivity == null ? bundle : bundle.with(bundle.manifest().at(sensitivity)),
            provider == Choice.AUTO
                ? List.of(Provider.values())
                : List.of(Provider.valueOf(provider.name())));
    terminal.note("Model " + scorer.manifest().name() + " runs on " + scorer.provider() + ".");
    return scorer;
  }
}
