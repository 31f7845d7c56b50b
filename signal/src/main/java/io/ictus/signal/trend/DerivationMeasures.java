package io.ictus.signal.trend;

import io.ictus.signal.frame.Epoch;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_1D;

/** The spectrum and the amplitudes of one derivation in one step. */
final class DerivationMeasures {
  /** Amplitudes are taken from peak to peak, in each half second. */
  private static final int PERIOD = Epoch.RATE_HZ / 2;

  static final int PERIODS = Step.SECONDS * Epoch.RATE_HZ / PERIOD;
  static final double SUPPRESSED_MICROVOLTS = 10;

  /** A peak is compared with this many bins on each side. */
  private static final int REACH = 5;

  /** In square microvolts a hertz. It keeps peaks of a few microvolts from looking like rhythms. */
  private static final double FLOOR_DENSITY = 20;

  private static final int SEGMENT = (int) (Epoch.RATE_HZ / Step.BIN_HZ);
  private static final FloatFFT_1D FFT = new FloatFFT_1D(SEGMENT);
  private static final double[] HANN =
      IntStream.range(0, SEGMENT)
          .mapToDouble(i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / SEGMENT))
          .toArray();
  private static final double DENSITY_SCALE =
      2 / (Epoch.RATE_HZ * Arrays.stream(HANN).map(w -> w * w).sum());

  private static final Butterworth BELOW_30_HZ = Butterworth.lowPass(30);
  private static final Butterworth BELOW_15_HZ = Butterworth.lowPass(15);
  private static final Butterworth ABOVE_2_HZ = Butterworth.highPass(2);

  /** Square microvolts a hertz, from 0.5 Hz up. */
  final double[] densities;

  /** The amplitude of each half second below 30 Hz. */
  final double[] broad;

  /** The amplitude of each half second from 2 to 15 Hz. */
  final double[] narrow;

  private DerivationMeasures(double[] densities, double[] broad, double[] narrow) {
    this.densities = densities;
    this.broad = broad;
    this.narrow = narrow;
  }

  /** Empty if the derivation is flat for part of the step, as between two bridged electrodes. */
  static Optional<DerivationMeasures> of(float[] samples) {
    float[] filtered = new float[samples.length];
    BELOW_30_HZ.filter(samples, filtered);
    double[] broad = amplitudes(filtered);
    for (int period = 0; period < PERIODS; period++) {
      if (broad[period] < SUPPRESSED_MICROVOLTS
          && Dropout.isWithin(samples, period * PERIOD, (period + 1) * PERIOD)) {
        return Optional.empty();
      }
    }
    BELOW_15_HZ.filter(samples, filtered);
    ABOVE_2_HZ.filter(filtered, filtered);
    return Optional.of(new DerivationMeasures(welch(samples), broad, amplitudes(filtered)));
  }

  /** The root mean square from 1 to 20 Hz, in microvolts. */
  double rootMeanSquare() {
    double sum = 0;
    for (int bin = 1; bin < Step.BINS; bin++) {
      sum += densities[bin];
    }
    return Math.sqrt(sum * Step.BIN_HZ);
  }

  /**
   * How many times a bin exceeds the higher of the troughs on its two sides. A spectrum that only
   * falls gives 1, however steep it is.
   */
  double prominence(int bin) {
    double below = densities[bin];
    double above = below;
    for (int distance = 1; distance <= Math.min(bin, REACH); distance++) {
      below = Math.min(below, densities[bin - distance]);
      above = Math.min(above, densities[bin + distance]);
    }
    return (densities[bin] + FLOOR_DENSITY) / (Math.max(below, above) + FLOOR_DENSITY);
  }

  private static double[] amplitudes(float[] samples) {
    double[] amplitudes = new double[PERIODS];
    for (int period = 0; period < PERIODS; period++) {
      float low = samples[period * PERIOD];
      float high = low;
      for (int i = period * PERIOD; i < (period + 1) * PERIOD; i++) {
        low = samples[i] < low ? samples[i] : low;
        high = samples[i] > high ? samples[i] : high;
      }
      amplitudes[period] = high - low;
    }
    return amplitudes;
  }

  /** Averages the periodograms of three segments of two seconds that overlap by half. */
  private static double[] welch(float[] samples) {
    double[] densities = new double[Step.BINS + REACH];
    float[] spectrum = new float[SEGMENT];
    int segments = 2 * samples.length / SEGMENT - 1;
    for (int segment = 0; segment < segments; segment++) {
      int first = segment * SEGMENT / 2;
      for (int i = 0; i < SEGMENT; i++) {
        spectrum[i] = (float) (samples[first + i] * HANN[i]);
      }
      FFT.realForward(spectrum);
      for (int bin = 0; bin < densities.length; bin++) {
        double real = spectrum[2 * bin + 2];
        double imaginary = spectrum[2 * bin + 3];
        densities[bin] += (real * real + imaginary * imaginary) * (DENSITY_SCALE / segments);
      }
    }
    return densities;
  }
}
