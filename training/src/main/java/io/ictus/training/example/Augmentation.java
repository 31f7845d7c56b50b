package io.ictus.training.example;

import java.util.SplittableRandom;

/**
 * Random changes that keep an example's label true but hide which amplifier, hospital or data set
 * it came from. They overwrite the excerpt's samples.
 */
final class Augmentation {
  private static final double MAX_GAIN = 2.5;
  private static final double MAX_TILT = 1.35;

  private Augmentation() {}

  /**
   * Applies the random changes. Added sleep waves are scaled by {@code amplitude}, which is that of
   * the session's main part.
   */
  static Excerpt apply(Excerpt excerpt, double amplitude, boolean ictal, SplittableRandom random) {
    Excerpt result = random.nextBoolean() ? Montages.mirrored(excerpt) : excerpt;
    SleepWaves.maybeAdd(result.rows(), amplitude, ictal, random);
    tiltSpectrum(result.rows(), random);
    Artefacts.add(result, ictal, random);
    result.scale(RandomDraws.factor(MAX_GAIN, random) * (random.nextBoolean() ? 1 : -1));
    return result;
  }

  /**
   * Adds other seizure-free EEG, scaled to below {@code amplitude}, which is that of the session's
   * main part.
   */
  static void overlay(Excerpt excerpt, Excerpt other, double amplitude, SplittableRandom random) {
    float gain = (float) (random.nextDouble(0.2, 0.8) * amplitude / Math.max(1, other.amplitude()));
    for (int r = 0; r < excerpt.rows().length; r++) {
      float[] row = excerpt.rows()[r];
      float[] added = other.rows()[r];
      for (int i = 0; i < Math.min(row.length, added.length); i++) {
        row[i] += gain * added[i];
      }
    }
  }

  /** Tilts the spectrum about a random frequency, and varies each derivation's gain a little. */
  private static void tiltSpectrum(float[][] rows, SplittableRandom random) {
    double tilt = RandomDraws.factor(MAX_TILT, random);
    float follow =
        (float) (1 - Math.exp(-2 * Math.PI * Math.pow(30, random.nextDouble()) / Excerpt.RATE_HZ));
    for (float[] row : rows) {
      double gain = RandomDraws.factor(1.2, random);
      float lowGain = (float) (gain * tilt);
      float highGain = (float) (gain / tilt);
      float low = row[0];
      for (int i = 0; i < row.length; i++) {
        low += follow * (row[i] - low);
        row[i] = lowGain * low + highGain * (row[i] - low);
      }
    }
  }
}
