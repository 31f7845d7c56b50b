package io.ictus.training.example;

import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * Simulated slow waves and spindles. The public recordings hold hardly any deep sleep, so without
 * these a detector would never be trained on its large delta waves.
 */
final class SleepWaves {
  private static final double SHARE = 0.12;
  private static final int SOURCES = 3;

  private SleepWaves() {}

  /**
   * With some probability, adds sleep waves. They may dominate seizure-free EEG, but are kept small
   * enough not to hide a seizure.
   */
  static void maybeAdd(float[][] rows, double amplitude, boolean ictal, SplittableRandom random) {
    if (random.nextDouble() >= SHARE) {
      return;
    }
    int length = rows[0].length;
    double slowHz = RandomDraws.logUniform(0.6, 1.6, random);
    double size =
        ictal ? RandomDraws.logUniform(0.3, 1, random) : RandomDraws.logUniform(0.7, 4, random);
    spread(() -> slowWaves(length, slowHz, random), size * amplitude, rows, random);
    if (random.nextBoolean()) {
      double spindleHz = random.nextDouble(11, 15);
      spread(
          () -> spindles(length, spindleHz, random),
          RandomDraws.logUniform(0.4, ictal ? 1 : 2.5, random) * amplitude,
          rows,
          random);
    }
  }

  /** Gives each derivation its own mixture of a few sources. */
  private static void spread(
      Supplier<float[]> source, double microvolts, float[][] rows, SplittableRandom random) {
    for (int s = 0; s < SOURCES; s++) {
      float[] wave = source.get();
      for (float[] row : rows) {
        float gain = (float) (microvolts * random.nextDouble(-1, 1));
        for (int i = 0; i < row.length; i++) {
          row[i] += gain * wave[i];
        }
      }
    }
  }

  /**
   * Slow waves whose half-waves vary randomly in length and height. The negative halves are shorter
   * and higher.
   */
  private static float[] slowWaves(int length, double hz, SplittableRandom random) {
    float[] samples = new float[length];
    for (int at = 0, half = 0; at < length; half++) {
      boolean down = half % 2 == 0;
      int width =
          (int) (Excerpt.RATE_HZ / hz * (down ? 0.42 : 0.58) * RandomDraws.factor(1.9, random));
      double height = (down ? -1.4 : 1) * RandomDraws.logUniform(0.4, 2, random);
      for (int i = 0; i < width && at < length; i++, at++) {
        double phase = (double) i / width;
        samples[at] = (float) (height * 4 * phase * (1 - phase));
      }
    }
    return samples;
  }

  /** Bursts of up to two seconds that wax and wane, some seconds apart. */
  private static float[] spindles(int length, double hz, SplittableRandom random) {
    float[] samples = new float[length];
    for (int at = random.nextInt(5 * Excerpt.RATE_HZ);
        at < length;
        at += random.nextInt(2 * Excerpt.RATE_HZ, 12 * Excerpt.RATE_HZ)) {
      int width = random.nextInt(Excerpt.RATE_HZ / 2, 2 * Excerpt.RATE_HZ);
      double height = RandomDraws.logUniform(0.7, 2, random);
      for (int i = 0; i < width && at + i < length; i++) {
        samples[at + i] =
            (float)
                (height
                    * Math.sin(Math.PI * i / width)
                    * Math.sin(2 * Math.PI * hz * i / Excerpt.RATE_HZ));
      }
    }
    return samples;
  }
}
