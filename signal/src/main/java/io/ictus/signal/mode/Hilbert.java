package io.ictus.signal.mode;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import org.apiguardian.api.API;
import org.jtransforms.fft.DoubleFFT_1D;

/** The Hilbert transform of signals of one length. It is not thread-safe. */
@API(status = INTERNAL)
public final class Hilbert {
  /** A signal's amplitude and frequency at each sample (Sun et al. 2024, equations 4 and 5). */
  public static final class Analytic {
    private final double[] amplitudes;
    private final double[] frequencies;

    private Analytic(double[] amplitudes, double[] frequencies) {
      this.amplitudes = amplitudes;
      this.frequencies = frequencies;
    }

    public double amplitude(int sample) {
      return amplitudes[sample];
    }

    /** The instantaneous frequency in cycles per sample, from 0 to 0.5. */
    public double frequency(int sample) {
      return frequencies[sample];
    }

    double meanAmplitude() {
      return Arrays.stream(amplitudes).average().orElseThrow();
    }

    /**
     * The mean frequency, weighted by amplitude times frequency. Where two rhythms alternate, it is
     * closer to the faster one.
     */
    double weightedFrequency() {
      double sum = 0;
      double weights = Double.MIN_NORMAL;
      for (int i = 0; i < amplitudes.length; i++) {
        double weight = amplitudes[i] * frequencies[i];
        sum += weight * frequencies[i];
        weights += weight;
      }
      return sum / weights;
    }
  }

  private final DoubleFFT_1D fft;
  private final double[] complex;

  public Hilbert(int length) {
    fft = new DoubleFFT_1D(length);
    complex = new double[2 * length];
  }

  public Analytic of(double[] signal) {
    int length = signal.length;
    System.arraycopy(signal, 0, complex, 0, length);
    fft.realForwardFull(complex);
    for (int k = 1; k < length; k++) {
      int weight = 1 + Integer.signum(length - 2 * k);
      complex[2 * k] *= weight;
      complex[2 * k + 1] *= weight;
    }
    fft.complexInverse(complex, true);
    double[] amplitudes = new double[length];
    double[] frequencies = new double[length];
    for (int i = 0; i < length; i++) {
      double re = complex[2 * i];
      double im = complex[2 * i + 1];
      amplitudes[i] = Math.sqrt(re * re + im * im);
      if (i > 0) {
        double reBefore = complex[2 * i - 2];
        double imBefore = complex[2 * i - 1];
        double turn = Math.atan2(im * reBefore - re * imBefore, re * reBefore + im * imBefore);
        frequencies[i] = Math.max(0, turn / (2 * Math.PI));
      }
    }
    frequencies[0] = frequencies[1];
    return new Analytic(amplitudes, frequencies);
  }
}
