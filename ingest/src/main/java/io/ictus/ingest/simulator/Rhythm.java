package io.ictus.ingest.simulator;

import java.util.random.RandomGenerator;

/** A source of narrow-band noise, which waxes and wanes as brain rhythms do. */
final class Rhythm implements Activity {
  private final RandomGenerator random;
  private final double[] field;
  private final double a1;
  private final double a2;
  private final double drive;
  private double previous;
  private double older;

  /** A two-pole resonator, driven so that its output has the given root mean square. */
  Rhythm(
      RandomGenerator random,
      double centreHz,
      double widthHz,
      double rmsMicrovolts,
      double[] field) {
    this.random = random;
    this.field = field.clone();
    double radius = Math.exp(-Math.PI * widthHz / Simulator.RATE_HZ);
    a1 = 2 * radius * Math.cos(2 * Math.PI * centreHz / Simulator.RATE_HZ);
    a2 = -radius * radius;
    drive = rmsMicrovolts * Math.sqrt((1 + a2) * ((1 - a2) * (1 - a2) - a1 * a1) / (1 - a2));
  }

  @Override
  public void apply(double time, double[] electrodes) {
    double value = a1 * previous + a2 * older + drive * random.nextGaussian();
    older = previous;
    previous = value;
    Scalp.add(value, field, electrodes);
  }
}
