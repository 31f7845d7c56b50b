package io.ictus.ingest.simulator;

import java.util.Arrays;
import java.util.Random;

/**
 * An artefact that occurs at random times. Its amplitude rises and falls smoothly in each burst.
 */
final class Bursts implements Activity {
  private final Random random;
  private final Activity artefact;
  private final double meanPauseSeconds;
  private final double typicalSeconds;
  private final double[] scratch = new double[Scalp.ELECTRODES.size()];
  private double start;
  private double length;
  private double strength;

  private Bursts(Random random, Activity artefact, double meanPauseSeconds, double typicalSeconds) {
    this.random = random;
    this.artefact = artefact;
    this.meanPauseSeconds = meanPauseSeconds;
    this.typicalSeconds = typicalSeconds;
  }

  /** Positive deflections over the eyes, about 12 a minute. */
  static Bursts blinks(Random random) {
    double[] field = Scalp.field(0, 1.15, 0.45);
    return new Bursts(random, (time, electrodes) -> Scalp.add(200, field, electrodes), 5, 0.35);
  }

  /** Fast, irregular activity over one temple ({@code side} -1 or 1), about twice a minute. */
  static Bursts muscle(Random random, int side) {
    return new Bursts(random, new Rhythm(random, 55, 60, 30, Scalp.field(side, 0.2, 0.3)), 30, 2);
  }

  @Override
  public void apply(double time, double[] electrodes) {
    if (time >= start + length) {
      start = time - meanPauseSeconds * Math.log(1 - random.nextDouble());
      length = typicalSeconds * random.nextDouble(0.7, 1.4);
      strength = random.nextDouble(0.6, 1.3);
    }
    if (time >= start) {
      Arrays.fill(scratch, 0);
      artefact.apply(time, scratch);
      Scalp.add(
          strength * Math.pow(Math.sin(Math.PI * (time - start) / length), 2), scratch, electrodes);
    }
  }
}
