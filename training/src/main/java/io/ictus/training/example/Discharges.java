package io.ictus.training.example;

import java.util.SplittableRandom;

/**
 * A simulated run of spikes and waves, which turns seizure-free EEG into a seizure. The public
 * recordings hold no absence seizure and no status epilepticus. Without these examples, the
 * networks take a steady discharge of 2 or 3 Hz for a heartbeat or a popping electrode.
 */
final class Discharges {
  private static final double MIN_HZ = 1.8;
  private static final double MAX_HZ = 6;

  /** Points in one cycle of the waveform. */
  private static final int STEPS = 512;

  private Discharges() {}

  /** Adds a discharge from the excerpt's first sample to its last. */
  static void add(Excerpt excerpt, SplittableRandom random) {
    double hz = RandomDraws.logUniform(MIN_HZ, MAX_HZ, random);
    double[] cycles = cycles(excerpt.length(), hz, random);
    float[] sizes = sizes(excerpt.length(), random);
    float[] waveform = waveform(hz, random);
    double microvolts = RandomDraws.logUniform(1.5, 8, random) * excerpt.amplitude();
    double spread = random.nextDouble(0.25, 1);
    for (int r = 0; r < excerpt.rows().length; r++) {
      // The first row always shows the discharge, so that it is visible in every example labelled
      // ictal.
      double reach =
          r == 0 || random.nextDouble() < spread
              ? random.nextDouble(0.5, 1)
              : random.nextDouble(0.2);
      float gain = (float) (microvolts * reach * (random.nextBoolean() ? 1 : -1));
      // A bipolar pair shows the difference between two electrodes, and the discharge reaches one
      // later than the other.
      float other = (float) random.nextDouble();
      int lag = random.nextInt(STEPS / 50, STEPS / 6);
      float[] row = excerpt.rows()[r];
      for (int i = 0; i < row.length; i++) {
        int step = (int) (cycles[i] * STEPS);
        row[i] +=
            gain * sizes[i] * (waveform[step % STEPS] - other * waveform[(step + lag) % STEPS]);
      }
    }
  }

  /**
   * The number of cycles that have passed at each sample. The frequency varies randomly around a
   * trend that is constant or falling.
   */
  private static double[] cycles(int length, double hz, SplittableRandom random) {
    double fall =
        random.nextBoolean() ? 0 : random.nextDouble(1 - Math.max(0.6, MIN_HZ / hz) + 1e-9);
    double jitter = RandomDraws.logUniform(0.002, 0.03, random);
    double[] cycles = new double[length];
    double wander = 0;
    for (int i = 1; i < length; i++) {
      wander += jitter * random.nextDouble(-1, 1) - 2 * wander / Excerpt.RATE_HZ;
      cycles[i] =
          cycles[i - 1] + hz * (1 - fall * i / length) * Math.max(0, 1 + wander) / Excerpt.RATE_HZ;
    }
    return cycles;
  }

  private static float[] sizes(int length, SplittableRandom random) {
    double jitter = RandomDraws.logUniform(0.005, 0.05, random);
    float[] sizes = new float[length];
    double wander = 0;
    for (int i = 0; i < length; i++) {
      wander += jitter * random.nextDouble(-1, 1) - 2 * wander / Excerpt.RATE_HZ;
      sizes[i] = (float) Math.max(0.3, 1 + wander);
    }
    return sizes;
  }

  /**
   * One cycle of the discharge: a slow wave plus, at a random phase, a Gaussian spike with a
   * standard deviation of 10 to 30 ms.
   */
  private static float[] waveform(double hz, SplittableRandom random) {
    double width = RandomDraws.logUniform(0.01, 0.03, random) * hz;
    double height = RandomDraws.logUniform(0.8, 3, random);
    double shift = random.nextDouble();
    float[] waveform = new float[STEPS];
    for (int step = 0; step < STEPS; step++) {
      double phase = (double) step / STEPS;
      double distance = (phase - 0.5) / width;
      waveform[step] =
          (float)
              (Math.sin(2 * Math.PI * (phase + shift))
                  + height * Math.exp(-distance * distance / 2));
    }
    return waveform;
  }
}
