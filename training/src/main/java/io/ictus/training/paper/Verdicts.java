package io.ictus.training.paper;

import static java.util.Objects.requireNonNull;

import io.ictus.model.inference.Graph;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.training.segment.Segment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What a fold's network made of its test windows. */
record Verdicts(List<Verdict> all) {
  record Verdict(String recording, int actual, int predicted) {}

  /** Always through ONNX Runtime, so that what is measured is what would be served. */
  static Verdicts of(byte[] onnx, FrameSpec frame, List<Window> windows, Task task) {
    int classes = task.classes().size();
    float[] logits;
    try (Graph graph = new Graph(onnx, frame, Provider.CPU)) {
      logits =
          requireNonNull(
              graph.run(windows.stream().map(Window::image).toList()).get(Scorer.LOGITS));
    }
    List<Verdict> verdicts = new ArrayList<>();
    for (Window window : windows) {
      int first = verdicts.size() * classes;
      Segment segment = window.segment();
      verdicts.add(
          new Verdict(
              segment.recording(),
              task.classOf(segment.label()),
              best(classes, c -> logits[first + c])));
    }
    return new Verdicts(verdicts);
  }

  /**
   * One for each recording and class, by the most of its windows. A tie goes to the earlier class.
   */
  Verdicts voted(int classes) {
    Map<Verdict, int[]> votes = new LinkedHashMap<>();
    for (Verdict one : all) {
      votes
          .computeIfAbsent(
              new Verdict(one.recording(), one.actual(), 0), unused -> new int[classes])[
          one.predicted()]++;
    }
    return new Verdicts(
        votes.entrySet().stream()
            .map(
                e ->
                    new Verdict(
                        e.getKey().recording(),
                        e.getKey().actual(),
                        best(classes, c -> e.getValue()[c])))
            .toList());
  }

  static Confusion confusion(List<Verdicts> folds, int classes) {
    Confusion confusion = new Confusion(classes);
    folds.forEach(fold -> fold.all.forEach(one -> confusion.add(one.actual(), one.predicted())));
    return confusion;
  }

  private static int best(int classes, IntToDoubleFunction score) {
    return IntStream.range(0, classes)
        .reduce((best, c) -> score.applyAsDouble(c) > score.applyAsDouble(best) ? c : best)
        .orElseThrow();
  }
}
