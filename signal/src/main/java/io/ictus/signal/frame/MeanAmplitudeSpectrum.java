package io.ictus.signal.frame;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The mean amplitude of one second in 25 sub-bands: delta, theta, alpha, beta and gamma, each cut
 * into five.
 *
 * <p>A delta sub-band is narrower than the 1 Hz between bins and could hold none. So bin k covers k
 * - 0.5 to k + 0.5 Hz and counts by its overlap with the sub-band. Bins within 3 Hz of mains do not
 * count, and a sub-band that reaches above the source's Nyquist rate is zero.
 */
final class MeanAmplitudeSpectrum {
  private static final double[] RHYTHM_EDGES_HZ = {0.5, 4, 8, 13, 30, 70};
  private static final int CUTS = 5;
  private static final int MAINS_GUARD_HZ = 3;
  private static final int BINS = 71;

  private final FloatFFT_1D fft = new FloatFFT_1D(Epoch.RATE_HZ);
  private final float[] spectrum = new float[Epoch.RATE_HZ];
  private final double[] amplitudes = new double[BINS];
  private final int[] firstBins = new int[MasSpec.BANDS];
  private final double[][] weights = new double[MasSpec.BANDS][];

  MeanAmplitudeSpectrum(double sourceRateHz) {
    for (int band = 0; band < MasSpec.BANDS; band++) {
      double low = edgeHz(band);
      double high = edgeHz(band + 1);
      firstBins[band] = (int) Math.round(low);
      double[] overlaps =
          IntStream.rangeClosed(firstBins[band], (int) Math.round(high))
              .mapToDouble(k -> nearMains(k) ? 0 : Math.min(high, k + 0.5) - Math.max(low, k - 0.5))
              .toArray();
      double sum = Arrays.stream(overlaps).sum();
      weights[band] =
          high > sourceRateHz / 2
              ? new double[0]
              : Arrays.stream(overlaps).map(w -> w / sum).toArray();
    }
  }

  /**
   * Returns the mean amplitude of each sub-band in microvolts, scaled so that a sine of amplitude 1
   * gives 1 in its bin.
   */
  double[] of(float[] second) {
    System.arraycopy(second, 0, spectrum, 0, spectrum.length);
    fft.realForward(spectrum);
    for (int k = 1; k < BINS; k++) {
      double re = spectrum[2 * k];
      double im = spectrum[2 * k + 1];
      amplitudes[k] = 2 * Math.sqrt(re * re + im * im) / Epoch.RATE_HZ;
    }
    double[] means = new double[MasSpec.BANDS];
    for (int band = 0; band < means.length; band++) {
      for (int i = 0; i < weights[band].length; i++) {
        means[band] += weights[band][i] * amplitudes[firstBins[band] + i];
      }
    }
    return means;
  }

  private static double edgeHz(int band) {
    int rhythm = Math.min(band / CUTS, RHYTHM_EDGES_HZ.length - 2);
    double width = (RHYTHM_EDGES_HZ[rhythm + 1] - RHYTHM_EDGES_HZ[rhythm]) / CUTS;
    return RHYTHM_EDGES_HZ[rhythm] + width * (band - rhythm * CUTS);
  }

  private static boolean nearMains(int hz) {
    return Epoch.MAINS_HZ.stream().anyMatch(mains -> Math.abs(hz - mains) <= MAINS_GUARD_HZ);
  }
}
