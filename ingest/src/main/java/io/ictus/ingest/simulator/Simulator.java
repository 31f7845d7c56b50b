package io.ictus.ingest.simulator;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.ingest.EegSource;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * A source of synthetic scalp EEG that follows a {@link Scenario}. It has the 19 referential
 * channels of the 10-20 system at 256 Hz, and its origin is always {@link Origin#SIMULATED}. It is
 * meant for tests and demonstrations, and says nothing about clinical accuracy.
 *
 * <p>One thread at a time may read it. It holds no resources, so closing it is optional.
 */
@API(status = STABLE)
public final class Simulator implements EegSource {
  static final int RATE_HZ = 256;

  static final SignalFormat FORMAT =
      new SignalFormat(Scalp.ELECTRODES.stream().map(e -> e.name() + "-Ref").toList(), RATE_HZ);

  private final Scenario scenario;
  private final List<Activity> activities;
  private long second;

  /** Creates a source that starts at second 0 of the scenario. */
  public Simulator(Scenario scenario) {
    this.scenario = scenario;
    // Random's first outputs are alike for neighbouring seeds; SplittableRandom's are not.
    SplittableRandom seeds = new SplittableRandom(scenario.seed());
    Supplier<Random> random = () -> new Random(seeds.nextLong());
    activities =
        List.of(
            new Background(random.get()),
            new Seizures(random.get(), scenario),
            Bursts.blinks(random.get()),
            Bursts.muscle(random.get(), -1),
            Bursts.muscle(random.get(), 1),
            new PreictalDrift(random.get(), scenario));
  }

  @Override
  public SignalFormat format() {
    return FORMAT;
  }

  @Override
  public Origin origin() {
    return Origin.SIMULATED;
  }

  /**
   * Generates the next second of EEG, without waiting for real time to pass. Use a {@link
   * io.ictus.ingest.Pace} to publish it in real time.
   *
   * @return 256 samples of every channel, or empty once the scenario has ended
   */
  @Override
  public Optional<Samples> read() {
    if (second == scenario.seconds()) {
      return Optional.empty();
    }
    float[][] microvolts = second(activities, second);
    return Optional.of(new Samples(second++ * RATE_HZ, microvolts));
  }

  /** Returns every electrode's samples of one second. */
  static float[][] second(List<Activity> activities, long second) {
    float[][] microvolts = new float[Scalp.ELECTRODES.size()][RATE_HZ];
    double[] electrodes = new double[microvolts.length];
    for (int i = 0; i < RATE_HZ; i++) {
      Arrays.fill(electrodes, 0);
      for (Activity activity : activities) {
        activity.apply(second + (double) i / RATE_HZ, electrodes);
      }
      for (int e = 0; e < electrodes.length; e++) {
        microvolts[e][i] = (float) electrodes[e];
      }
    }
    return microvolts;
  }
}
