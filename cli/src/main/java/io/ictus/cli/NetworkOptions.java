package io.ictus.cli;

import io.ictus.cli.terminal.Terminal;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.fit.Recipe;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Preset;
import io.ictus.training.run.Ensemble;
import io.ictus.training.run.Workshop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** Chooses the networks that {@code train} and {@code evaluate --folds} fit. */
final class NetworkOptions {
  /** The built-in model's networks. */
  static final String DETECTOR =
      "stcarn:24000:2,mrp-net:24000:1,rhythm-net:150000:1,rhythm-net:450000:2";

  static final String PREDICTOR = "stcarn:12000";

  private static final Pattern NETWORK =
      Pattern.compile("([a-z-]+)(?::(\\d{1,9})(?::(\\d+\\.?\\d*))?)?");
  private static final int DEFAULT_EXAMPLES = 40_000;

  @Option(
      names = "--network",
      paramLabel = "NAME[:N[:W]]",
      split = ",",
      description =
          "stcarn, mrp-net, rhythm-net or spectrum-net, with how many examples it is shown ("
              + DEFAULT_EXAMPLES
              + ") and its weight among the others (1). Default: "
              + DETECTOR
              + ", or for prediction "
              + PREDICTOR
              + ".")
  private List<String> networks = new ArrayList<>();

  @Option(
      names = "--preset",
      paramLabel = "SIZE",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  private Preset preset = Preset.COMPACT;

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int seed = 1;

  @Option(
      names = "--work-dir",
      paramLabel = "DIR",
      description =
          "Where checkpoints and finished networks are kept. The same command resumes from them. Default: ${DEFAULT-VALUE}.")
  private Path work = Path.of("ictus-work");

  /** A network that is named again gets the next seed. */
  Ensemble ensemble(String byDefault) {
    List<Ensemble.Part> parts = new ArrayList<>();
    for (String text : networks.isEmpty() ? List.of(byDefault.split(",", -1)) : networks) {
      Matcher fields = NETWORK.matcher(text);
      Architecture architecture =
          Arrays.stream(Architecture.values())
              .filter(a -> fields.matches() && a.toString().equals(fields.group(1)))
              .findFirst()
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          "--network \""
                              + text
                              + "\" is not NAME[:EXAMPLES[:WEIGHT]] with a name among "
                              + List.of(Architecture.values())));
      int earlier =
          (int) parts.stream().filter(part -> part.recipe().architecture() == architecture).count();
      int examples = fields.group(2) == null ? DEFAULT_EXAMPLES : Integer.parseInt(fields.group(2));
      parts.add(
          new Ensemble.Part(
              new Recipe(architecture, preset, examples, seed + earlier),
              fields.group(3) == null ? 1 : Double.parseDouble(fields.group(3))));
    }
    return new Ensemble(parts);
  }

  int seed() {
    return seed;
  }

  Workshop workshop(Terminal terminal) throws IOException {
    return new Workshop(Files.createDirectories(work), terminal::progress);
  }
}
