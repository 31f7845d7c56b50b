package io.ictus.training.paper;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.training.fit.InitialWeights;
import io.ictus.training.fit.Recipe;
import io.ictus.training.fit.Trainer;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Preset;
import io.ictus.training.run.Workshop;
import io.ictus.training.segment.Segment;
import io.ictus.training.segment.SegmentSet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Cross-validates one paper's network on one collection. Windows are cached, so that further tasks
 * reuse them.
 */
@API(status = INTERNAL)
public final class Experiment {
  /** Small collections need more epochs than large ones. */
  private static final int MIN_EXAMPLES = 3 * Recipe.MIN_EXAMPLES;

  private static final int USUAL_FOLDS = 10;
  private static final int SEGMENTS_AT_ONCE = 4;

  /**
   * How the networks are trained.
   *
   * @param examples how many windows each is trained on; null to derive that from the number of
   *     epochs that {@link Paper} sets for a compact network
   * @param initialWeights null to start from random weights
   */
  public record Settings(
      Preset preset,
      @Nullable Integer examples,
      int seed,
      @Nullable InitialWeights initialWeights) {
    public Settings {
      if (examples != null) {
        Recipe.checkExamples(examples);
      }
    }
  }

  private final Paper paper;
  private final SegmentSet data;
  private final Settings settings;
  private final Workshop workshop;
  private final Architecture architecture;
  private final WindowExtractor extractor;
  private final Map<Segment, List<Window>> windowsBySegment = new HashMap<>();
  private long imageBytes;

  public Experiment(Paper paper, SegmentSet data, Settings settings, Workshop workshop) {
    this.paper = paper;
    this.data = data;
    this.settings = settings;
    this.workshop = workshop;
    architecture = paper.architecture(data.publication());
    extractor = paper.extractor(data.publication(), settings.preset());
  }

  /**
   * Cross-validates.
   *
   * @param folds null for ten, or as many as there are recordings to keep apart if those are fewer
   * @param maxFolds how many of them, from the first, are trained and tested
   */
  public Result run(Task task, Split split, @Nullable Integer folds, int maxFolds)
      throws IOException {
    List<Window> windows = windows(task);
    long recordings =
        windows.stream().map(window -> window.segment().recording()).distinct().count();
    int count =
        folds != null
            ? folds
            : (int) Math.min(USUAL_FOLDS, split == Split.WINDOW ? windows.size() : recordings);
    int[] foldOf = split.assignFolds(windows, count);
    List<Classifications> classifications = new ArrayList<>();
    for (int fold = 0; fold < Math.min(count, maxFolds); fold++) {
      int tested = fold;
      String name = "%s, split by %s, fold %s of %s".formatted(task, split, fold + 1, count);
      classifications.add(fold(windows, i -> foldOf[i] == tested, task, name));
    }
    return new Result(paper, data, settings.preset(), task, split, count, classifications);
  }

  Classifications fold(List<Window> windows, IntPredicate isTested, Task task, String name)
      throws IOException {
    WindowSource source = new WindowSource(windows, isTested.negate(), task, extractor.frame());
    int examples =
        Objects.requireNonNullElse(
            settings.examples(), Math.max(MIN_EXAMPLES, paper.epochs() * source.size()));
    Recipe recipe =
        new Recipe(architecture, settings.preset(), examples, settings.seed(), extractor.frame());
    InitialWeights initial = settings.initialWeights();
    byte[] start = initial == null ? null : initial.fitTo(recipe, task.classes().size());
    byte[] onnx =
        new Trainer(recipe, source, workshop.folder(), start)
            .train(workshop.progress().apply(name));
    return Classifications.of(
        onnx,
        extractor.frame(),
        IntStream.range(0, windows.size()).filter(isTested).mapToObj(windows::get).toList(),
        task);
  }

  /**
   * Returns the task's windows. A segment that duplicates an earlier one is left out, or the same
   * data could be both trained and tested on.
   */
  List<Window> windows(Task task) {
    List<Segment> segments =
        data.segments().stream().filter(segment -> task.classOf(segment.label()) >= 0).toList();
    extractAll(
        segments.stream().filter(segment -> !windowsBySegment.containsKey(segment)).toList());
    Set<List<ByteBuffer>> seen = new HashSet<>();
    List<Window> windows =
        segments.stream()
            .map(segment -> requireNonNull(windowsBySegment.get(segment)))
            .filter(own -> seen.add(own.stream().map(Window::image).toList()))
            .flatMap(List::stream)
            .toList();
    Set<String> present =
        windows.stream().map(window -> window.segment().label()).collect(Collectors.toSet());
    for (String label : task.classes().stream().flatMap(List::stream).toList()) {
      if (!present.contains(label)) {
        throw new InvalidInputException(
            segments.stream().anyMatch(segment -> segment.label().equals(label))
                ? "the segments of %s are too short for %s's window, %s"
                    .formatted(label, paper, extractor.frame().id())
                : "task %s needs segments of %s, and there are none".formatted(task, label));
      }
    }
    return windows;
  }

  private void extractAll(List<Segment> segments) {
    DoubleConsumer progress = workshop.progress().apply("drawing windows");
    for (int from = 0; from < segments.size(); from += SEGMENTS_AT_ONCE) {
      int to = Math.min(segments.size(), from + SEGMENTS_AT_ONCE);
      List<List<Window>> windows =
          segments.subList(from, to).parallelStream().map(extractor.windows()).toList();
      for (int i = from; i < to; i++) {
        windowsBySegment.put(segments.get(i), windows.get(i - from));
        imageBytes += (long) windows.get(i - from).size() * extractor.frame().packedSize();
      }
      if (imageBytes > Runtime.getRuntime().maxMemory() * 3 / 4) {
        throw new InvalidInputException(
            "the windows' images need about %s MB, which is more than Java may use; raise that with ICTUS_JAVA_OPTS=-Xmx..."
                .formatted((imageBytes / to * segments.size()) >> 20));
      }
      progress.accept((double) to / segments.size());
    }
  }
}
