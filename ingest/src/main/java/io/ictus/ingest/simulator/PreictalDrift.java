package io.ictus.ingest.simulator;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * An artificial sign of a coming seizure: diffuse fast activity that appears and then grows. Real
 * patients show no sign that is so clear. It gives a predictor something to learn.
 */
final class PreictalDrift implements Activity {
  private final Scenario scenario;
  private final List<Rhythm> sources;
  private final double[] scratch = new double[Scalp.ELECTRODES.size()];

  PreictalDrift(Random random, Scenario scenario) {
    this.scenario = scenario;
    sources =
        Scalp.ELECTRODES.stream()
            .map(e -> new Rhythm(random, 33, 14, 1, Scalp.field(e.x(), e.y(), 0.3)))
            .toList();
  }

  @Override
  public void apply(double time, double[] electrodes) {
    double remaining = scenario.untilOnset(time);
    if (remaining < scenario.preictalSeconds()) {
      Arrays.fill(scratch, 0);
      sources.forEach(source -> source.apply(time, scratch));
      Scalp.add(5 - 3 * remaining / scenario.preictalSeconds(), scratch, electrodes);
    }
  }
}
