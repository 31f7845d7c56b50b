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

/** The actual and the predicted class of each of a fold's test windows. */
record Classifications(List<Classification> all) {
  record Classification(String recording, int actual, int predicted) {}

  /**
   * Classifies windows on ONNX Runtime, so that the figures are those of the network as it would be
   * served.
   */
  static Classifications of(byte[] onnx, FrameSpec frame, List<Window> windows, Task task) {
    int classes = task.classes().size();
    float[] logits;
    try (Graph graph = new Graph(onnx, frame, Provider.CPU)) {
      logits =
          requireNonNull(
              graph.run(windows.stream().map(Window::image).toList()).get(Scorer.LOGITS));
    }
    List<Classification> classifications = new ArrayList<>();
    for (Window window : windows) {
      int first = classifications.size() * classes;
      Segment segment = window.segment();
      classifications.add(
          new Classification(
              segment.recording(),
              task.classOf(segment.label()),
              best(classes, c -> logits[first + c])));
    }
    return new Classifications(classifications);
  }

  /**
   * Returns one classification for each recording and actual class, by majority vote of its
   * windows. A tie goes to the earlier class.
   */
  Classifications voted(int classes) {
    Map<Classification, int[]> votes = new LinkedHashMap<>();
    for (Classification one : all) {
      votes
          .computeIfAbsent(
              new Classification(one.recording(), one.actual(), 0), unused -> new int[classes])[
          one.predicted()]++;
    }
    return new Classifications(
        votes.entrySet().stream()
            .map(
                e ->
                    new Classification(
                        e.getKey().recording(),
                        e.getKey().actual(),
                        best(classes, c -> e.getValue()[c])))
            .toList());
  }

  static Confusion confusion(List<Classifications> folds, int classes) {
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
