package io.ictus.signal.mode;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;

/**
 * Splits signals of one length into intrinsic mode functions, fastest first. The last array of a
 * result is the residue, so that all of them sum to the signal. It is not thread-safe.
 */
@API(status = INTERNAL)
public final class Emd {
  /**
   * A fixed number of siftings keeps the cost constant, and gives similar signals similar modes.
   */
  private static final int SIFTINGS = 8;

  private static final int MASK_PHASES = 4;

  /**
   * The mask's amplitude as a multiple of the mode's mean amplitude. It is large enough that the
   * mask, not the signal, determines the extrema.
   */
  private static final double MASK_AMPLITUDE = 1.6;

  private final Envelope upper;
  private final Envelope lower;
  private final Hilbert hilbert;

  public Emd(int length) {
    upper = new Envelope(length);
    lower = new Envelope(length);
    hilbert = new Hilbert(length);
  }

  /** The plain decomposition of Huang et al. (1998). */
  public List<double[]> plain(double[] signal, int maxModes) {
    return decompose(signal, maxModes, this::fastestMode);
  }

  /**
   * The masking variant (Sun et al. 2024, section 2.2.1). Where a fast rhythm pauses, plain sifting
   * puts a slower one into the same mode. Adding a sine of about the mode's frequency, the mask,
   * fills such pauses. The mask cancels when the results for several of its phases are averaged.
   */
  public List<double[]> masked(double[] signal, int maxModes) {
    return decompose(signal, maxModes, this::maskedMode);
  }

  private List<double[]> decompose(double[] signal, int maxModes, UnaryOperator<double[]> sift) {
    List<double[]> parts = new ArrayList<>();
    double[] rest = signal.clone();
    while (parts.size() < maxModes && oscillates(rest)) {
      double[] mode = sift.apply(rest);
      Arrays.setAll(rest, i -> rest[i] - mode[i]);
      parts.add(mode);
    }
    parts.add(rest);
    return parts;
  }

  private double[] fastestMode(double[] signal) {
    double[] mode = signal.clone();
    for (int round = 0; round < SIFTINGS && oscillates(mode); round++) {
      upper.subtractHalfFrom(mode);
      lower.subtractHalfFrom(mode);
    }
    return mode;
  }

  private double[] maskedMode(double[] signal) {
    Hilbert.Analytic guess = hilbert.of(fastestMode(signal));
    double amplitude = MASK_AMPLITUDE * guess.meanAmplitude();
    double step = 2 * Math.PI * guess.weightedFrequency();
    double[] mean = new double[signal.length];
    double[] masked = new double[signal.length];
    for (int phase = 0; phase < MASK_PHASES; phase++) {
      addSine(signal, amplitude, step, 2 * Math.PI * phase / MASK_PHASES, masked);
      double[] mode = fastestMode(masked);
      for (int i = 0; i < mean.length; i++) {
        mean[i] += mode[i] / MASK_PHASES;
      }
    }
    return mean;
  }

  /**
   * Adds a sine to the signal. A recurrence gives each value from the two before it, which avoids
   * calling {@code Math.sin} for every sample.
   */
  private static void addSine(
      double[] signal, double amplitude, double step, double phase, double[] sum) {
    double factor = 2 * Math.cos(step);
    double before = amplitude * Math.sin(phase - step);
    double now = amplitude * Math.sin(phase);
    for (int i = 0; i < signal.length; i++) {
      sum[i] = signal[i] + now;
      double next = factor * now - before;
      before = now;
      now = next;
    }
  }

  /**
   * Whether the signal has enough extrema to be sifted. As a side effect, it fits both envelopes to
   * the signal.
   */
  private boolean oscillates(double[] signal) {
    return upper.fit(signal, 1) && lower.fit(signal, -1);
  }
}
