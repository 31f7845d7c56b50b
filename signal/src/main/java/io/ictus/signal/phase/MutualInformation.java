package io.ictus.signal.phase;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The mutual information between a signal and a delayed copy of it, estimated from a histogram with
 * equal bins (Huang et al. 2023, equations 3 to 9).
 */
final class MutualInformation {
  /**
   * The histogram is sized for this many samples per cell. With the paper's 100 to 200 cells a
   * side, a window of 500 samples would have about one sample in each occupied cell.
   */
  private static final int SAMPLES_PER_CELL = 5;

  private static final int MAX_BINS = 100;

  private final int bins;
  private final int[] binOf;

  MutualInformation(float[] samples) {
    bins =
        (int)
            Math.max(2, Math.min(MAX_BINS, Math.sqrt(samples.length / (double) SAMPLES_PER_CELL)));
    DoubleSummaryStatistics range =
        IntStream.range(0, samples.length).mapToDouble(i -> samples[i]).summaryStatistics();
    double width = Math.max(Double.MIN_NORMAL, (range.getMax() - range.getMin()) / bins);
    binOf = new int[samples.length];
    Arrays.setAll(binOf, i -> Math.min(bins - 1, (int) ((samples[i] - range.getMin()) / width)));
  }

  /** The first delay after which the information no longer falls, or else {@code maxDelay}. */
  static int firstMinimum(float[] samples, int maxDelay) {
    MutualInformation information = new MutualInformation(samples);
    double here = information.at(1);
    for (int delay = 1; delay < maxDelay; delay++) {
      double next = information.at(delay + 1);
      if (next >= here) {
        return delay;
      }
      here = next;
    }
    return maxDelay;
  }

  /** The mutual information at a delay, in nats. */
  double at(int delay) {
    int pairs = binOf.length - delay;
    int[] earlier = new int[bins];
    int[] later = new int[bins];
    int[] joint = new int[bins * bins];
    for (int i = 0; i < pairs; i++) {
      earlier[binOf[i]]++;
      later[binOf[i + delay]]++;
      joint[binOf[i] * bins + binOf[i + delay]]++;
    }
    return entropy(earlier, pairs) + entropy(later, pairs) - entropy(joint, pairs);
  }

  private static double entropy(int[] counts, double total) {
    double sum = 0;
    for (int count : counts) {
      if (count > 0) {
        sum -= count / total * Math.log(count / total);
      }
    }
    return sum;
  }
}
