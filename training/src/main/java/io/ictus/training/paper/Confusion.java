package io.ictus.training.paper;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** A confusion matrix: how often each actual class was classified as each class. */
@API(status = INTERNAL)
public final class Confusion {
  private final int[][] counts;

  Confusion(int classes) {
    counts = new int[classes][classes];
  }

  void add(int actual, int predicted) {
    counts[actual][predicted]++;
  }

  /** By actual class, then by predicted class. */
  public List<List<Integer>> rows() {
    return Arrays.stream(counts).map(row -> Arrays.stream(row).boxed().toList()).toList();
  }

  public int total() {
    return classes().map(this::actual).sum();
  }

  public int correct() {
    return classes().map(c -> counts[c][c]).sum();
  }

  public double accuracy() {
    return (double) correct() / total();
  }

  /**
   * The mean accuracy of each class against the rest. Each error counts against two classes, the
   * actual and the predicted one.
   */
  public double oneAgainstRestAccuracy() {
    return 1 - 2 * (1 - accuracy()) / counts.length;
  }

  /**
   * The sensitivity for the last class or, with more than two classes, the mean over all. It is NaN
   * if such a class has no test examples.
   */
  public double sensitivity() {
    return positives().mapToDouble(c -> (double) counts[c][c] / actual(c)).average().orElseThrow();
  }

  /** The specificity for the last class or, with more than two classes, the mean over all. */
  public double specificity() {
    return positives()
        .mapToDouble(c -> 1 - (double) (predicted(c) - counts[c][c]) / (total() - actual(c)))
        .average()
        .orElseThrow();
  }

  private int actual(int c) {
    return Arrays.stream(counts[c]).sum();
  }

  private int predicted(int c) {
    return classes().map(row -> counts[row][c]).sum();
  }

  private IntStream classes() {
    return IntStream.range(0, counts.length);
  }

  private IntStream positives() {
    return classes().skip(counts.length == 2 ? 1 : 0);
  }
}
