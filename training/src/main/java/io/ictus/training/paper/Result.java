package io.ictus.training.paper;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.training.network.Preset;
import io.ictus.training.score.Figures;
import io.ictus.training.segment.SegmentSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apiguardian.api.API;

/** The result of a cross-validation. Its figures pool the folds that were run. */
@API(status = INTERNAL)
public final class Result {
  private final Paper paper;
  private final SegmentSet data;
  private final Preset preset;
  private final Task task;
  private final Split split;
  private final int folds;
  private final List<Classifications> byWindow;

  Result(
      Paper paper,
      SegmentSet data,
      Preset preset,
      Task task,
      Split split,
      int folds,
      List<Classifications> byWindow) {
    this.paper = paper;
    this.data = data;
    this.preset = preset;
    this.task = task;
    this.split = split;
    this.folds = folds;
    this.byWindow = List.copyOf(byWindow);
  }

  /**
   * The result as JSON. The field {@code unit} says whether {@code accuracy} counts windows or
   * recordings.
   */
  public ObjectNode toJson() {
    ObjectMapper mapper = new ObjectMapper();
    Confusion main = confusion(counted());
    ObjectNode json =
        mapper
            .createObjectNode()
            .put("paper", paper.toString())
            .put("data", data.publication().toString())
            .put("simulated", data.isSimulated())
            .put("papersExperiment", paper.ranOn(data.publication()))
            .put("preset", preset.toString())
            .put("task", task.toString())
            .put("split", split.toString())
            .put("folds", folds)
            .put("foldsRun", byWindow.size())
            .put("unit", votes() ? "recording" : "window")
            .put("tested", main.total())
            .put("accuracy", main.accuracy())
            .put("sensitivity", Figures.defined(main.sensitivity()))
            .put("specificity", Figures.defined(main.specificity()))
            .put("oneAgainstRestAccuracy", main.oneAgainstRestAccuracy())
            .put("windowAccuracy", confusion(byWindow).accuracy());
    json.set("foldAccuracies", mapper.valueToTree(foldAccuracies().toArray()));
    json.set("classes", mapper.valueToTree(task.names()));
    json.set("confusion", mapper.valueToTree(main.rows()));
    return json;
  }

  /** The result as lines of text for people to read. */
  public List<String> toLines() {
    Confusion main = confusion(counted());
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s (%s) on %s%s, %s, split by %s, %s of %s folds%s"
            .formatted(
                paper,
                preset,
                data.isSimulated() ? "SIMULATED " : "",
                data.publication(),
                task,
                split,
                byWindow.size(),
                folds,
                paper.ranOn(data.publication()) ? "" : "; not the paper's experiment"));
    lines.add(
        "  accuracy     %s (%s of %s %s)"
            .formatted(
                percent(main.accuracy()),
                main.correct(),
                main.total(),
                votes()
                    ? "recordings, by vote; windows " + percent(confusion(byWindow).accuracy())
                    : "windows"));
    lines.add(
        "  by fold      "
            + foldAccuracies().mapToObj(Result::percent).collect(Collectors.joining(", ")));
    lines.add("  sensitivity  " + percent(main.sensitivity()));
    lines.add("  specificity  " + percent(main.specificity()));
    if (task.classes().size() > 2) {
      lines.add(
          "  mean accuracy of one class against the rest "
              + percent(main.oneAgainstRestAccuracy()));
    }
    int width = Math.max(8, task.toString().length() / task.classes().size() + 6);
    lines.add(row("taken for", task.names(), width));
    for (int c = 0; c < task.classes().size(); c++) {
      lines.add(row(task.names().get(c), main.rows().get(c), width));
    }
    return lines;
  }

  /**
   * Voting needs a split by recording, because otherwise a fold tests only a few windows of each
   * recording.
   */
  private boolean votes() {
    return paper.votes() && split == Split.RECORDING;
  }

  private List<Classifications> counted() {
    return votes()
        ? byWindow.stream().map(fold -> fold.voted(task.classes().size())).toList()
        : byWindow;
  }

  private DoubleStream foldAccuracies() {
    return counted().stream().mapToDouble(fold -> confusion(List.of(fold)).accuracy());
  }

  private Confusion confusion(List<Classifications> classifications) {
    return Classifications.confusion(classifications, task.classes().size());
  }

  private static String row(String name, List<?> cells, int width) {
    return ("  %-" + Math.max(11, width) + "s").formatted(name)
        + cells.stream()
            .map(cell -> ("%" + width + "s").formatted(cell))
            .collect(Collectors.joining());
  }

  private static String percent(double share) {
    return Double.isNaN(share) ? "-" : String.format(Locale.ROOT, "%.2f %%", 100 * share);
  }
}
