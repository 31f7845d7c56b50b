package io.ictus.ingest.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Waking EEG: a spectrum that falls with frequency everywhere, posterior alpha, frontal beta. */
final class Background implements Activity {
  private final List<Rhythm> sources = new ArrayList<>();

  Background(RandomGenerator random) {
    double scale = random.nextDouble(0.8, 1.3);
    for (Scalp.Electrode electrode : Scalp.ELECTRODES) {
      double[] field = Scalp.field(electrode.x(), electrode.y(), 0.35);
      sources.add(new Rhythm(random, 0.5, 3, 8 * scale, field));
      sources.add(new Rhythm(random, 4, 12, 4.5 * scale, field));
      sources.add(new Rhythm(random, 15, 50, 2 * scale, field));
    }
    double alphaHz = random.nextDouble(9, 11);
    for (int side = -1; side <= 1; side += 2) {
      sources.add(new Rhythm(random, alphaHz, 1.2, 13 * scale, Scalp.field(0.3 * side, -0.9, 0.5)));
      sources.add(new Rhythm(random, 19, 6, 3 * scale, Scalp.field(0.4 * side, 0.4, 0.5)));
    }
  }

  @Override
  public void apply(double time, double[] electrodes) {
    sources.forEach(source -> source.apply(time, electrodes));
  }
}
