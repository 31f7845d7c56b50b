package io.ictus.ingest.simulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * A patient's background and artefacts as a {@link Course} changes them. All chance is drawn afresh
 * from the time, so the signal is the same wherever it is begun, once its rhythms have settled.
 */
final class ChangingBackground implements Activity {
  /** Artefacts are drawn for this long at a time, so the signal must begin at a multiple of it. */
  static final int SLOT_SECONDS = 16;

  /** Under suppression, each stretch of this length holds one pause. */
  private static final int BURST_PERIOD_SECONDS = 8;

  private static final double SUPPRESSED_GAIN = 0.07;

  private final Noise noise;
  private final long seed;
  private final Course course;
  private final long endSecond;
  private final Background waking;
  private final List<Activity> slowWaves = new ArrayList<>();
  private final List<Activity> spindles = new ArrayList<>();
  private final double[] scratch = new double[Scalp.ELECTRODES.size()];
  private final double[] leftShares =
      Scalp.ELECTRODES.stream().mapToDouble(e -> Course.rise(-e.x(), -0.3, 0.3)).toArray();
  private List<Activity> artefacts = List.of();
  private double pauseStart;
  private double pauseEnd;

  /** The seed is that of a {@link Background}, whose patient this is. */
  ChangingBackground(long seed, Course course, long endSecond) {
    this.seed = seed;
    this.course = course;
    this.endSecond = endSecond;
    noise = new Noise(new Random(seed));
    waking = new Background(noise);
    for (Scalp.Electrode e : Scalp.ELECTRODES) {
      slowWaves.add(new Rhythm(noise, 0.8, 1.6, 17 + 5 * e.y(), Scalp.field(e.x(), e.y(), 0.45)));
    }
    for (int side = -1; side <= 1; side += 2) {
      spindles.add(new Rhythm(noise, 13.5, 0.8, 12, Scalp.field(0.3 * side, 0.1, 0.5)));
    }
  }

  @Override
  public void apply(double time, double[] electrodes) {
    double before = (endSecond - time) / 60;
    if (time == Math.rint(time)) {
      draw((long) time, course.suppression(before));
    }
    double depth = course.depth(before);
    waking.apply(time, electrodes);
    for (int e = 0; e < electrodes.length; e++) {
      electrodes[e] *= 1 - 0.45 * depth;
    }
    add(slowWaves, depth * depth, time, electrodes);
    add(spindles, 4 * depth * (1 - depth), time, electrodes);
    double paused = Course.rise(Math.min(time - pauseStart, pauseEnd - time), 0, 0.2);
    double gain = 1 - (1 - SUPPRESSED_GAIN) * paused;
    double loss = course.leftLoss(before);
    for (int e = 0; e < electrodes.length; e++) {
      electrodes[e] *= gain * (1 - loss * leftShares[e]);
    }
    // An artefact that reaches the end of its slot fades out, since a step would be a spike.
    double fade = Math.min(1, SLOT_SECONDS - time % SLOT_SECONDS);
    add(artefacts, fade * (1 - Course.rise(depth, 0, 0.2)), time, electrodes);
  }

  private void draw(long second, double suppression) {
    SplittableRandom chance = new SplittableRandom(seed + second);
    noise.source = chance.split();
    if (second % SLOT_SECONDS == 0) {
      artefacts =
          List.of(
              Bursts.blinks(new Random(chance.nextLong())),
              Bursts.muscle(new Random(chance.nextLong()), -1),
              Bursts.muscle(new Random(chance.nextLong()), 1));
    }
    if (second % BURST_PERIOD_SECONDS == 0) {
      double pause = BURST_PERIOD_SECONDS * suppression * chance.nextDouble(0.85, 1.15);
      pauseStart = second + (BURST_PERIOD_SECONDS - pause) * chance.nextDouble();
      pauseEnd = pauseStart + pause;
    }
  }

  private void add(List<Activity> sources, double gain, double time, double[] electrodes) {
    Arrays.fill(scratch, 0);
    for (Activity source : sources) {
      source.apply(time, scratch);
    }
    Scalp.add(gain, scratch, electrodes);
  }

  /** A generator whose source can be changed after the rhythms have been given it. */
  private static final class Noise implements RandomGenerator {
    RandomGenerator source;

    Noise(RandomGenerator source) {
      this.source = source;
    }

    @Override
    public long nextLong() {
      return source.nextLong();
    }

    @Override
    public double nextDouble(double origin, double bound) {
      return source.nextDouble(origin, bound);
    }

    @Override
    public double nextGaussian() {
      return source.nextGaussian();
    }
  }
}
