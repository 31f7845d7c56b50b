package io.ictus.signal.frame;

import io.ictus.signal.filter.Dot;
import java.util.Arrays;

/**
 * Describes the latest seconds of one derivation at 64 Hz. Every measure is scaled to lie mostly
 * within 2 of zero. None depends on polarity, and only the level depends on gain.
 *
 * <pre>
 * 0        1; a flat derivation has zero here and for every other measure
 * 1 - 21   {@link BandLevels}: the level, then the shape of the spectrum
 * 22 - 31  {@link Baseline}: five broad bands against their recent past
 * 32 - 38  {@link WaveShape} of the waveform
 * 39 - 45  {@link WaveShape} of its slope, which favours spikes over slow waves
 * 46 - 52  {@link WaveShape} of the envelope of its fast activity, such as spikes and muscle
 * 53, 54   the correlation of that envelope with the waveform, and with its slope
 * 55, 56   {@link AmplitudeVariation} of the waveform and of its slope
 * 57 - 64  {@link SpectralPeaks}
 * </pre>
 */
final class ProfileMeasures {
  private static final int LEVEL = 1;
  private static final int BASELINE = LEVEL + BandLevels.COUNT;
  private static final int WAVE = BASELINE + Baseline.COUNT;
  private static final int SLOPE = WAVE + WaveShape.COUNT;
  private static final int ENVELOPE = SLOPE + WaveShape.COUNT;
  private static final int COUPLING = ENVELOPE + WaveShape.COUNT;
  private static final int VARIATION = COUPLING + 2;
  private static final int PEAKS = VARIATION + 2;

  static final int COUNT = PEAKS + SpectralPeaks.COUNT;

  /**
   * How many earlier seconds the measures of a second depend on: those of the baseline, one more
   * for the baseline's oldest two-second spectrum, and one for the decimator.
   */
  static final int EARLIER_SECONDS = Baseline.SECONDS + 2;

  private static final int RATE_HZ = WaveShape.RATE_HZ;
  private static final int NEWEST = (SpectralPeaks.SECONDS - 1) * RATE_HZ;
  private static final double FLAT_MICROVOLTS = 0.05;

  private final float[] samples = new float[NEWEST + RATE_HZ];
  private final Baseline baseline = new Baseline();
  private final WaveShape waves = new WaveShape();
  private final WaveShape slopes = new WaveShape();
  private final WaveShape envelopes = new WaveShape();
  private final AmplitudeVariation waveVariation = new AmplitudeVariation();
  private final AmplitudeVariation slopeVariation = new AmplitudeVariation();
  private final SpectralPeaks peaks = new SpectralPeaks();
  private boolean hadSignal;

  /** Takes the next second, and returns its measures. */
  double[] next(float[] second) {
    System.arraycopy(samples, RATE_HZ, samples, 0, NEWEST);
    System.arraycopy(second, 0, samples, NEWEST, RATE_HZ);
    float[] slope = change(1);
    float[] envelope = envelope();
    boolean hasSignal = energy(slope) >= RATE_HZ * FLAT_MICROVOLTS * FLAT_MICROVOLTS;

    double[] out = new double[COUNT];
    out[0] = 1;
    double[] broad = BandLevels.measure(samples, out, LEVEL);
    // The spectrum spans two seconds. If either is flat, it would pull the baseline down.
    baseline.next(broad, hasSignal && hadSignal, out, BASELINE);
    hadSignal = hasSignal;
    waves.next(second, out, WAVE);
    slopes.next(slope, out, SLOPE);
    envelopes.next(envelope, out, ENVELOPE);
    out[WAVE + WaveShape.SIZE] += 1 - out[LEVEL];
    out[SLOPE + WaveShape.SIZE] += 1.5 - out[LEVEL];
    out[ENVELOPE + WaveShape.SIZE] += 1 - out[LEVEL];
    // The envelope and a change over four samples both lag the waveform by two.
    out[COUPLING] = coupling(envelope, Arrays.copyOfRange(samples, NEWEST - 2, samples.length - 2));
    out[COUPLING + 1] = coupling(envelope, change(4));
    out[VARIATION] = waveVariation.next(second);
    out[VARIATION + 1] = slopeVariation.next(slope);
    peaks.next(samples, out, PEAKS);
    return hasSignal ? out : new double[COUNT];
  }

  /** Each sample of the newest second, less the one {@code lag} before it. */
  private float[] change(int lag) {
    float[] change = new float[RATE_HZ];
    for (int i = 0; i < RATE_HZ; i++) {
      change[i] = samples[NEWEST + i] - samples[NEWEST + i - lag];
    }
    return change;
  }

  /** The newest second's smoothed absolute curvature, less its mean. */
  private float[] envelope() {
    float[] envelope = new float[RATE_HZ];
    float mean = 0;
    for (int i = 0; i < RATE_HZ; i++) {
      int at = NEWEST + i;
      envelope[i] = curvature(at) + 2 * curvature(at - 1) + curvature(at - 2);
      mean += envelope[i] / RATE_HZ;
    }
    for (int i = 0; i < RATE_HZ; i++) {
      envelope[i] -= mean;
    }
    return envelope;
  }

  private float curvature(int newest) {
    return Math.abs(samples[newest] - 2 * samples[newest - 1] + samples[newest - 2]);
  }

  private static double coupling(float[] envelope, float[] wave) {
    double product = Dot.of(envelope, 0, wave, 0, RATE_HZ);
    return 4 * Math.abs(product) / Math.sqrt(energy(envelope) * energy(wave) + 1e-18) - 1;
  }

  private static double energy(float[] second) {
    return Dot.of(second, 0, second, 0, RATE_HZ);
  }
}
