package io.ictus.training.example;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** The random draws that examples are made with. */
final class Chance {
  private Chance() {}

  /** A number whose logarithm is spread evenly. */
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

  /** An index, with chances in proportion to the weights. It is 0 if all are zero. */
  static int index(double[] weights, SplittableRandom random) {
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
