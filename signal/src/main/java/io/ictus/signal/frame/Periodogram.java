package io.ictus.signal.frame;

import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The power spectrum of a signal's latest samples. It holds only tables, so threads may share it.
 */
final class Periodogram {
  private final double[] taper;
  private final FloatFFT_1D fft;

  Periodogram(int length) {
    taper = lateTaper(length);
    fft = new FloatFFT_1D(length);
  }

  /** A Hann window that is warped to peak late, so that the newest samples count most. */
  static double[] lateTaper(int length) {
    return IntStream.range(0, length)
        .mapToDouble(i -> Math.pow(Math.sin(Math.PI * Math.pow((i + 0.5) / length, 1.6)), 2))
        .toArray();
  }

  /** The squared magnitude of each bin below {@code bins}. That of bin 0 is left at zero. */
  double[] of(float[] samples, int bins) {
    float[] spectrum = new float[taper.length];
    int first = samples.length - taper.length;
    for (int i = 0; i < spectrum.length; i++) {
      spectrum[i] = (float) (samples[first + i] * taper[i]);
    }
    fft.realForward(spectrum);
    double[] powers = new double[bins];
    for (int bin = 1; bin < bins; bin++) {
      double real = spectrum[2 * bin];
      double imaginary = spectrum[2 * bin + 1];
      powers[bin] = real * real + imaginary * imaginary;
    }
    return powers;
  }
}
