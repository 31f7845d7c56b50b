package io.ictus.training.example;

import static io.ictus.training.example.RandomDraws.logUniform;

import io.ictus.signal.frame.Epoch;
import io.ictus.signal.montage.ChannelLabel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * Adds simulated artefacts: noise, mains hum, muscle, blinks, ECG, loose electrodes and clipping.
 * Both ictal and seizure-free examples get them.
 */
final class Artefacts {
  private static final double RATE_HZ = Excerpt.RATE_HZ;
  private static final int MIN_ICTAL_ROWS_FOR_LOOSE_ELECTRODE = 8;

  /** How much of a blink each electrode picks up. Sorted, so that sums round alike in every run. */
  private static final Map<String, Double> EYE_FIELD =
      new TreeMap<>(
          Map.of("FP1", 1.0, "FP2", 1.0, "F7", 0.35, "F8", 0.35, "F3", 0.3, "F4", 0.3, "FZ", 0.25));

  private Artefacts() {}

  static void add(Excerpt excerpt, boolean ictal, SplittableRandom random) {
    float[][] pairs = excerpt.rows();
    int length = excerpt.length();
    if (random.nextDouble() < 0.5) {
      float peak = (float) logUniform(0.5, 12, random);
      for (float[] pair : pairs) {
        for (int i = 0; i < length; i++) {
          pair[i] += peak * (2 * random.nextFloat() - 1);
        }
      }
    }
    if (random.nextDouble() < 0.1) {
      float[] hum = hum(length, random);
      Arrays.stream(pairs).forEach(pair -> addTo(pair, hum, random.nextDouble(-1, 1)));
    }
    if (random.nextDouble() < 0.15) {
      float[] envelope = muscleEnvelope(length, random);
      for (int n = random.nextInt(1, 2 + pairs.length / 2); n > 0; n--) {
        addAt(anyElectrode(excerpt.names(), random), muscle(envelope, random), 1, excerpt);
      }
    }
    if (random.nextDouble() < 0.1) {
      float[] blinks = blinks(length, random);
      EYE_FIELD.forEach((electrode, share) -> addAt(electrode, blinks, share, excerpt));
    }
    if (random.nextDouble() < 0.15) {
      // Amplifiers often start with an extreme sample, which the signal path takes as the channel's
      // offset.
      double microvolts = logUniform(100, 3000, random);
      Arrays.stream(pairs)
          .forEach(pair -> pair[0] += (float) (microvolts * random.nextDouble(-1, 1)));
    }
    if (random.nextDouble() < 0.06) {
      float[] beats = heartbeats(length, random);
      Arrays.stream(pairs).forEach(pair -> addTo(pair, beats, random.nextDouble(-1, 1)));
    }
    // With few derivations, a loose electrode could hide the seizure in an example labelled ictal.
    if ((!ictal || pairs.length >= MIN_ICTAL_ROWS_FOR_LOOSE_ELECTRODE)
        && random.nextDouble() < 0.12) {
      for (int n = random.nextInt(1, 3); n > 0; n--) {
        addAt(
            anyElectrode(excerpt.names(), random),
            random.nextInt(3) == 0 ? railing(length, random) : pops(length, random),
            1,
            excerpt);
      }
    }
    if (random.nextDouble() < 0.3) {
      float rail = (float) logUniform(500, 3000, random);
      for (float[] pair : pairs) {
        for (int i = 0; i < length; i++) {
          pair[i] = Math.max(-rail, Math.min(rail, pair[i]));
        }
      }
    }
  }

  static String anyElectrode(List<String> derivations, SplittableRandom random) {
    ChannelLabel pair = ChannelLabel.parse(RandomDraws.anyOf(derivations, random));
    return random.nextBoolean() ? pair.electrode() : pair.reference();
  }

  private static float[] hum(int length, SplittableRandom random) {
    double hz =
        Epoch.MAINS_HZ.get(random.nextInt(Epoch.MAINS_HZ.size())) + random.nextDouble(-0.3, 0.3);
    double microvolts = logUniform(10, 1000, random);
    return wave(length, time -> microvolts * Math.sin(2 * Math.PI * hz * time));
  }

  /** Runs of blinks, from slow ones to a flutter. */
  private static float[] blinks(int length, SplittableRandom random) {
    double hz = logUniform(0.5, 4, random);
    double phase = random.nextDouble(2 * Math.PI);
    double microvolts = logUniform(60, 400, random);
    return wave(
        length,
        time ->
            Math.sin(time / 2 + phase) < 0
                ? 0
                : microvolts
                    * Math.exp(
                        6 / hz * (Math.cos(2 * Math.PI * hz * time + Math.sin(2 * time)) - 1)));
  }

  /** The spikes of the ECG, which derivations to an ear or a mastoid pick up. */
  private static float[] heartbeats(int length, SplittableRandom random) {
    double interval = RATE_HZ / logUniform(0.8, 2.3, random);
    double microvolts = logUniform(10, 80, random);
    float[] samples = new float[length];
    int halfWidth = random.nextInt(4, 9);
    for (double at = random.nextDouble(interval);
        at < length;
        at += interval * random.nextDouble(0.95, 1.05)) {
      for (int i = 0; i < 3 * halfWidth && at + i < length; i++) {
        double phase = Math.PI * i / (2 * halfWidth);
        samples[(int) at + i] =
            (float)
                (microvolts * (i < 2 * halfWidth ? Math.sin(phase) : -0.3 * Math.sin(2 * phase)));
      }
    }
    return samples;
  }

  /** Slow swells as in tension, or quick ones as in chewing. */
  private static float[] muscleEnvelope(int length, SplittableRandom random) {
    double hz = logUniform(0.05, 2, random);
    double phase = random.nextDouble(2 * Math.PI);
    double microvolts = logUniform(15, 150, random);
    return wave(
        length, time -> microvolts * Math.max(0, Math.sin(2 * Math.PI * hz * time + phase)));
  }

  /** Noise that peaks near 40 Hz. */
  private static float[] muscle(float[] envelope, SplittableRandom random) {
    float[] samples = new float[envelope.length];
    for (int i = 2; i < samples.length; i++) {
      samples[i] =
          0.7f * samples[i - 1]
              - 0.4f * samples[i - 2]
              + envelope[i] * (2 * random.nextFloat() - 1);
    }
    return samples;
  }

  /** Sudden jumps that decay, at intervals from regular to random. */
  private static float[] pops(int length, SplittableRandom random) {
    double interval = logUniform(0.25, 4, random) * RATE_HZ;
    double jitter = random.nextDouble();
    double microvolts = logUniform(80, 2000, random) * (random.nextBoolean() ? 1 : -1);
    double decay = Math.exp(-1 / (logUniform(0.03, 0.5, random) * RATE_HZ));
    float[] samples = new float[length];
    double next = random.nextDouble(length / 2.0);
    double value = 0;
    for (int i = 0; i < length; i++) {
      if (i >= next) {
        value += microvolts * random.nextDouble(0.7, 1.3);
        next += interval * (1 + jitter * random.nextDouble(-1, 1));
      }
      value *= decay;
      samples[i] = (float) value;
    }
    return samples;
  }

  /** A loose electrode that swings from one end of the amplifier's range to the other. */
  private static float[] railing(int length, SplittableRandom random) {
    double hz = logUniform(0.05, 3, random);
    double phase = random.nextDouble(2 * Math.PI);
    double microvolts = logUniform(500, 5000, random);
    return wave(
        length,
        time ->
            microvolts
                * Math.tanh(20 * Math.sin(2 * Math.PI * hz * time + phase + Math.sin(time))));
  }

  private static void addAt(String electrode, float[] artefact, double gain, Excerpt excerpt) {
    float[][] pairs = excerpt.rows();
    for (int p = 0; p < pairs.length; p++) {
      ChannelLabel pair = ChannelLabel.parse(excerpt.names().get(p));
      if (pair.electrode().equals(electrode)) {
        addTo(pairs[p], artefact, gain);
      } else if (pair.reference().equals(electrode)) {
        addTo(pairs[p], artefact, -gain);
      }
    }
  }

  private static void addTo(float[] samples, float[] artefact, double gain) {
    for (int i = 0; i < samples.length; i++) {
      samples[i] += (float) gain * artefact[i];
    }
  }

  private static float[] wave(int length, DoubleUnaryOperator ofSeconds) {
    float[] samples = new float[length];
    for (int i = 0; i < length; i++) {
      samples[i] = (float) ofSeconds.applyAsDouble(i / RATE_HZ);
    }
    return samples;
  }
}
