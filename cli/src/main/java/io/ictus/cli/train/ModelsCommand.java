package io.ictus.cli.train;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Terminal;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "models",
    description =
        "Describe model bundles: networks, alert policy, training data and measured figures.")
final class ModelsCommand implements Callable<Integer> {
  private static final int LIST_ITEMS_SHOWN = 12;

  private final Terminal terminal;

  @Parameters(
      paramLabel = "DIR",
      description = "Bundles, or folders of bundles. Default: the built-in models.")
  private List<String> places = new ArrayList<>(ModelBundle.BUILT_IN);

  @Option(names = "--json", description = "Print each manifest as a line of JSON.")
  private boolean json;

  ModelsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    for (String place : places) {
      for (String location : bundlesIn(place)) {
        ModelBundle bundle = ModelBundle.open(location);
        if (json) {
          terminal.print(new ObjectMapper().<JsonNode>valueToTree(bundle.manifest()));
        } else {
          describe(location, bundle);
        }
      }
    }
    return ExitStatus.DONE;
  }

  private static List<String> bundlesIn(String place) throws IOException {
    Path folder = Path.of(place);
    if (ModelBundle.BUILT_IN.contains(place)
        || !Files.isDirectory(folder)
        || ModelBundle.existsIn(folder)) {
      return List.of(place);
    }
    try (Stream<Path> children = Files.list(folder)) {
      List<String> bundles =
          children.filter(ModelBundle::existsIn).map(Path::toString).sorted().toList();
      return bundles.isEmpty() ? List.of(place) : bundles;
    }
  }

  void describe(String location, ModelBundle bundle) {
    ModelManifest manifest = bundle.manifest();
    terminal.print(
        manifest.name()
            + " ("
            + (ModelBundle.BUILT_IN.contains(location) ? "built in" : location)
            + ")");
    terminal.print("  networks");
    for (ModelManifest.Member member : manifest.members()) {
      terminal.print(
          "    %-14s %-8s on %-12s weight %-6s %s kB"
              .formatted(
                  member.architecture(),
                  member.preset(),
                  member.frame(),
                  Formats.number(member.weight()),
                  bundle.graph(member).length / 1000));
    }
    ModelManifest.Predictor predictor = manifest.predictor();
    outline(
        "  ",
        predictor == null ? "alerts" : "predictor",
        new ObjectMapper().valueToTree(predictor == null ? manifest.policy() : predictor));
    outline("  ", "training", manifest.training());
    outline("  ", "figures", manifest.figures());
  }

  void outline(String indent, String name, JsonNode value) {
    if (value.isNull() || (value.isContainerNode() && value.isEmpty())) {
      return;
    }
    if (value.isObject()) {
      terminal.print(indent + name);
      value.properties().forEach(field -> outline(indent + "  ", field.getKey(), field.getValue()));
    } else if (value.isArray()) {
      String shown =
          value
              .valueStream()
              .limit(LIST_ITEMS_SHOWN)
              .map(JsonNode::asText)
              .collect(Collectors.joining(", "));
      terminal.print(
          indent
              + name
              + ": "
              + shown
              + (value.size() > LIST_ITEMS_SHOWN
                  ? " and " + (value.size() - LIST_ITEMS_SHOWN) + " more"
                  : ""));
    } else {
      terminal.print(
          indent
              + name
              + ": "
              + (value.isFloatingPointNumber()
                  ? Formats.number(value.doubleValue())
                  : value.asText()));
    }
  }
}
