package io.ictus.cli.train;

import io.ictus.cli.options.ChannelOption;
import io.ictus.cli.terminal.Terminal;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.fit.InitialWeights;
import io.ictus.training.fit.Recipe;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Preset;
import io.ictus.training.run.Ensemble;
import io.ictus.training.run.Workshop;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Chooses the networks that {@code train} and {@code evaluate --folds} fit. */
final class NetworkOptions {
  /** The built-in model's networks. */
  static final String DETECTOR =
      "stcarn:18000:3,mrp-net:9000:1,profile-net:3500000:6,profile-net:3500000:6";

  /**
   * The default network for single-channel collections of segments, which have no scalp montage.
   */
  static final String ONE_CHANNEL = "pmm";

  static final String MANY_CHANNELS = "mrp-net";

  static final String PREDICTOR = "stcarn:12000";

  private static final Pattern NETWORK =
      Pattern.compile("([a-z-]+)(?::(\\d{1,9})(?::(\\d+\\.?\\d*))?)?");
  private static final int DEFAULT_EXAMPLES = 40_000;

  /** A detector's profile-net learns from every second of a sequence, so its examples are cheap. */
  private static final int SEQUENCE_EXAMPLES = 3_500_000;

  @Option(
      names = "--network",
      paramLabel = "NAME[:N[:W]]",
      split = ",",
      description =
          "profile-net, stcarn, mrp-net, rhythm-net, spectrum-net, or the single-channel mrp-net-single, pmm, rps-alexnet or hg-sanet; with how many examples it is shown ("
              + DEFAULT_EXAMPLES
              + ", or for profile-net "
              + SEQUENCE_EXAMPLES
              + ") and its weight among the others (1). Default: "
              + DETECTOR
              + ", or for prediction "
              + PREDICTOR
              + ".")
  private List<String> networks = new ArrayList<>();

  @Mixin private final FittingOptions fitting = new FittingOptions();

  /**
   * Builds the ensemble that the options name. Each repeat of an architecture gets the next seed.
   */
  Ensemble ensemble(String byDefault, ChannelOption channel) throws IOException {
    InitialWeights initialWeights = fitting.initialWeights();
    Preset preset = fitting.preset();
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
      int usual =
          architecture == Architecture.PROFILE_NET && byDefault.equals(DETECTOR)
              ? SEQUENCE_EXAMPLES
              : DEFAULT_EXAMPLES;
      int examples = fields.group(2) == null ? usual : Integer.parseInt(fields.group(2));
      parts.add(
          new Ensemble.Part(
              new Recipe(
                  architecture,
                  preset,
                  examples,
                  seed() + earlier,
                  channel.applyTo(architecture.frame(preset))),
              fields.group(3) == null ? 1 : Double.parseDouble(fields.group(3)),
              initialWeights));
    }
    if (initialWeights != null && parts.size() > 1) {
      throw new InvalidInputException(
          "--initial-weights is for one network; choose it with --network");
    }
    channel.requireUse(parts.stream().map(part -> part.recipe().frame()).toList());
    return new Ensemble(parts);
  }

  int seed() {
    return fitting.seed();
  }

  Workshop workshop(Terminal terminal) throws IOException {
    return fitting.workshop(terminal);
  }
}
