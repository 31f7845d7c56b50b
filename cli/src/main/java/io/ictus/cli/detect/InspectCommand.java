package io.ictus.cli.detect;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.cli.options.Coverage;
import io.ictus.cli.options.InputOptions;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.Summary;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Show what a recording holds and how its channels will be used.")
final class InspectCommand implements Callable<Integer> {
  private static final int ANNOTATIONS_SHOWN = 20;

  private final Terminal terminal;

  @Parameters(paramLabel = "FILE", description = "A recording: " + InputOptions.FORMATS + ".")
  private Path file = Path.of("");

  @Option(names = "--json", description = "Print JSON, with every annotation and gap.")
  private boolean json;

  @Mixin private final InputOptions.OfFiles input = new InputOptions.OfFiles();

  InspectCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Summary summary;
    try (Progress progress = terminal.progress(file.toString())) {
      summary = Recordings.summarise(file, input.get(), progress);
    }
    Map<String, String> montage = describeMontage(summary.eeg());
    Coverage coverage = Coverage.of(summary.eeg());
    List<String> masked =
        Montage.PAIRS.stream().filter(pair -> !montage.containsKey(pair)).toList();
    List<String> warnings = new ArrayList<>(summary.warnings());
    coverage.warning().ifPresent(warnings::add);
    if (json) {
      printJson(summary, montage, coverage, masked, warnings);
    } else {
      printText(summary, montage, coverage, masked, warnings);
    }
    return ExitStatus.DONE;
  }

  /** Each derivation that can be made, and its sum of channels. */
  private static Map<String, String> describeMontage(List<String> labels) {
    Map<String, String> sums = new LinkedHashMap<>();
    for (Derivation derivation : Montage.resolve(labels).onScalp()) {
      String sum =
          derivation.terms().stream()
              .map(term -> (term.sign() > 0 ? "+ [" : "- [") + labels.get(term.channel()) + "]")
              .collect(Collectors.joining(" "));
      sums.put(derivation.name(), sum.replaceFirst("^\\+ ", ""));
    }
    return sums;
  }

  private void printJson(
      Summary summary,
      Map<String, String> montage,
      Coverage coverage,
      List<String> masked,
      List<String> warnings) {
    ObjectMapper mapper = new ObjectMapper();
    ObjectNode root =
        mapper
            .createObjectNode()
            .put("durationSeconds", summary.durationSeconds())
            .put("start", start(summary).orElse(null))
            .put("simulated", summary.simulated());
    root.set("channels", mapper.valueToTree(summary.channels()));
    root.set("annotations", mapper.valueToTree(summary.annotations()));
    root.set("gaps", mapper.valueToTree(summary.gaps()));
    ObjectNode pairs = root.putObject("montage");
    pairs.set("derivations", mapper.valueToTree(montage));
    pairs.put("scored", coverage.derivations()).put("few", Montage.areFew(coverage.derivations()));
    pairs.set("masked", mapper.valueToTree(masked));
    root.set("warnings", mapper.valueToTree(warnings));
    terminal.print(root);
  }

  private void printText(
      Summary summary,
      Map<String, String> montage,
      Coverage coverage,
      List<String> masked,
      List<String> warnings) {
    terminal.print(file + (summary.simulated() ? " (simulated)" : ""));
    terminal.print("Start     " + start(summary).orElse("unknown"));
    terminal.print(
        "Recorded  "
            + Formats.clock(summary.durationSeconds())
            + (summary.gaps().isEmpty()
                ? ""
                : ", with " + Formats.count(summary.gaps().size(), "gap")));
    section(
        Formats.count(summary.channels().size(), "channel"),
        summary.channels().stream()
            .map(
                c ->
                    "%-16s %7s Hz  mean %9s %-8s %s"
                        .formatted(
                            requireNonNullElse(c.label(), "(unnamed)"),
                            Formats.number(c.rateHz()),
                            Formats.number(c.mean()),
                            c.unit(),
                            c.used() ? "" : "left out")
                        .stripTrailing()));
    section(
        Formats.count(montage.size(), "derivation")
            + (montage.isEmpty() ? "" : ", " + coverage.derivations() + " scored")
            + (masked.isEmpty() || masked.equals(Montage.PAIRS)
                ? ""
                : "; masked: " + String.join(" ", masked)),
        montage.entrySet().stream()
            .map(pair -> "%-8s = %s".formatted(pair.getKey(), pair.getValue())));
    int count = summary.annotations().size();
    section(
        Formats.count(count, "annotation")
            + (count > ANNOTATIONS_SHOWN ? "; the first " + ANNOTATIONS_SHOWN : ""),
        summary.annotations().stream()
            .limit(ANNOTATIONS_SHOWN)
            .map(a -> Formats.clock(a.onsetSeconds()) + "  " + a.text()));
    section(Formats.count(warnings.size(), "warning"), warnings.stream());
  }

  private void section(String title, Stream<String> lines) {
    terminal.print("");
    terminal.print(title);
    lines.forEach(line -> terminal.print("  " + line));
  }

  private static Optional<String> start(Summary summary) {
    return Optional.ofNullable(summary.start()).map(DateTimeFormatter.ISO_LOCAL_DATE_TIME::format);
  }
}
