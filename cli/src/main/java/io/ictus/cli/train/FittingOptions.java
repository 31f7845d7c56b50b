package io.ictus.cli.train;

import io.ictus.cli.terminal.Terminal;
import io.ictus.training.fit.InitialWeights;
import io.ictus.training.network.Preset;
import io.ictus.training.run.Workshop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options shared by all commands that train networks. */
final class FittingOptions {
  @Option(
      names = "--preset",
      paramLabel = "SIZE",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  private Preset preset = Preset.COMPACT;

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int seed = 1;

  @Option(
      names = "--initial-weights",
      paramLabel = "FILE",
      description =
          "An ONNX network with the same layers to start from, such as AlexNet trained on ImageNet. Default: random weights.")
  private @Nullable Path initialWeights;

  @Option(
      names = "--work-dir",
      paramLabel = "DIR",
      description =
          "Where checkpoints and finished networks are kept. The same command resumes from them. Default: ${DEFAULT-VALUE}.")
  private Path work = Path.of("ictus-work");

  Preset preset() {
    return preset;
  }

  int seed() {
    return seed;
  }

  @Nullable InitialWeights initialWeights() throws IOException {
    return initialWeights == null ? null : new InitialWeights(initialWeights);
  }

  Workshop workshop(Terminal terminal) throws IOException {
    return new Workshop(Files.createDirectories(work), terminal::progress);
  }
}
