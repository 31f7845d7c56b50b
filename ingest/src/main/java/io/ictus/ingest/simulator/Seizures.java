package io.ictus.ingest.simulator;

import java.util.Arrays;
import java.util.Random;

/**
 * Focal seizures from one temporal lobe. Each starts as a theta rhythm, then grows, spreads and
 * slows into spikes and waves. Afterwards the background is suppressed and recovers.
 */
final class Seizures implements Activity {
  private static final double RECOVERY_SECONDS = 20;

  private final Random random;
  private final Scenario scenario;
  private final double[] distances;
  private final double startHz;
  private final double endHz;
  private final double peakMicrovolts;
  private double cycles;
  private double wander;

  Seizures(Random random, Scenario scenario) {
    this.random = random;
    this.scenario = scenario;
    double x = random.nextBoolean() ? 0.95 : -0.95;
    double y = random.nextDouble(-0.1, 0.4);
    distances = Scalp.ELECTRODES.stream().mapToDouble(e -> e.distanceTo(x, y)).toArray();
    startHz = random.nextDouble(5.5, 7.5);
    endHz = random.nextDouble(2, 3);
    peakMicrovolts = random.nextDouble(150, 220);
  }

  @Override
  public void apply(double time, double[] electrodes) {
    double elapsed = scenario.sinceOnset(time);
    double remaining = scenario.seizureSeconds() - elapsed;
    if (remaining <= 0) {
      double recovered = 1 - 0.6 * Math.exp(remaining / RECOVERY_SECONDS);
      Arrays.setAll(electrodes, e -> electrodes[e] * recovered);
      return;
    }
    double progress = elapsed / scenario.seizureSeconds();
    wander += -wander / Simulator.RATE_HZ * 2 + 0.01 * random.nextGaussian();
    cycles += startHz * Math.pow(endHz / startHz, progress) * (1 + wander) / Simulator.RATE_HZ;
    double amplitude =
        peakMicrovolts
            * (1 - 0.8 * Math.exp(-elapsed / 5))
            * Math.min(1, Math.min(elapsed, remaining))
            * (1 - 2 * wander);
    double radius = 0.45 + 0.9 * Math.sqrt(progress);
    for (int e = 0; e < electrodes.length; e++) {
      // The discharge reaches distant electrodes later, or bipolar pairs would cancel it.
      double phase = 2 * Math.PI * (cycles - 0.2 * distances[e]);
      double spike = Math.exp(14 * (Math.cos(phase) - 1));
      electrodes[e] +=
          amplitude
              * Scalp.falloff(distances[e], radius)
              * (0.7 * Math.sin(phase) - (0.3 + progress) * spike);
    }
  }
}
