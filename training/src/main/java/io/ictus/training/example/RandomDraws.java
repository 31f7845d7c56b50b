package io.ictus.training.example;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Random distributions for making training examples. */
final class RandomDraws {
  private RandomDraws() {}

  /** A number between {@code low} and {@code high} whose logarithm is uniformly distributed. */
  static double logUniform(double low, double high, SplittableRandom random) {
    return low * Math.pow(high / low, random.nextDouble());
  }

  /** A factor from {@code 1 / most} to {@code most}. */
  static double factor(double most, SplittableRandom random) {
    return logUniform(1 / most, most, random);
  }

  static <T> T anyOf(List<T> choices, SplittableRandom random) {
    return choices.get(random.nextInt(choices.size()));
  }

  /**
   * Draws an index with probability in proportion to its weight. Returns 0 if all weights are zero.
   */
  static int weightedIndex(double[] weights, SplittableRandom random) {
    double left = random.nextDouble() * Arrays.stream(weights).sum();
    for (int i = 0; i < weights.length; i++) {
      left -= weights[i];
      if (left < 0) {
        return i;
      }
    }
    return 0;
  }
}
