package io.ictus.signal.filter;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.kernel.Kernels;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * Converts between any two rates with a Kaiser-windowed sinc.
 *
 * <p>Output {@code n} is at time {@code n / outHz} and uses no input later than that, so the signal
 * is delayed by {@link #delaySeconds}. The response is flat to 0.36 of the lower rate and 65 dB
 * down from 0.55 of it. Equal rates pass through unchanged.
 */
@API(status = INTERNAL)
public final class Resampler {
  private static final int HALF_WIDTH_PERIODS = 12;
  private static final double CUTOFF = 0.45;
  private static final double KAISER_BETA = 7;
  private static final int PHASES = 64;

  private final double inHz;
  private final double outHz;
  private final int taps;

  /**
   * The filter weights, indexed by fractional position and then by tap, from the oldest input to
   * the newest.
   */
  private final float[][] kernels;

  private final int channels;

  /**
   * The last {@code taps - 1} inputs, by time and then by channel, so that a vector instruction can
   * process several channels at once.
   */
  private final float[] history;

  private long nextInput;

  /** Starts at input index {@code firstInput}, with silence before it. */
  public Resampler(double inHz, double outHz, int channels, long firstInput) {
    this.inHz = inHz;
    this.outHz = outHz;
    nextInput = firstInput;
    taps = (int) Math.ceil(2 * delaySeconds() * inHz) + 1;
    kernels = new float[inHz % outHz == 0 ? 1 : PHASES + 1][];
    Arrays.setAll(kernels, phase -> taps == 1 ? new float[] {1} : design((double) phase / PHASES));
    this.channels = channels;
    history = new float[channels * (taps - 1)];
  }

  public double delaySeconds() {
    return inHz == outHz ? 0 : HALF_WIDTH_PERIODS / Math.min(inHz, outHz);
  }

  /** The index of the next sample that {@link #process} will return. */
  public long nextOutput() {
    long n = (long) (nextInput * outHz / inHz);
    while (position(n) < nextInput) {
      n++;
    }
    return n;
  }

  /**
   * Resamples the next input, and returns all the output that can now be computed. If the rates are
   * equal, it returns the input array itself.
   */
  public float[][] process(float[][] input) {
    long firstInput = nextInput;
    long firstOutput = nextOutput();
    int length = input[0].length;
    nextInput += length;
    if (taps == 1) {
      return input;
    }
    float[] joined = Arrays.copyOf(history, history.length + length * channels + Kernels.SLACK);
    for (int c = 0; c < channels; c++) {
      float[] samples = input[c];
      for (int i = 0; i < length; i++) {
        joined[history.length + i * channels + c] = samples[i];
      }
    }
    System.arraycopy(joined, length * channels, history, 0, history.length);
    float[][] output = new float[channels][(int) (nextOutput() - firstOutput)];
    float[] scratch = new float[taps];
    float[] sums = new float[channels + Kernels.SLACK];
    for (int n = 0; n < output[0].length; n++) {
      double position = position(firstOutput + n);
      long newest = (long) position;
      float[] kernel = kernelAt(position - newest, scratch);
      Kernels.BEST.weightedSum(
          kernel, joined, (int) (newest - firstInput) * channels, channels, channels, sums, 0);
      for (int c = 0; c < channels; c++) {
        output[c][n] = sums[c];
      }
    }
    return output;
  }

  public void save(DataOutputStream out) throws IOException {
    out.writeLong(nextInput);
    for (int c = 0; c < channels; c++) {
      for (int i = c; i < history.length; i += channels) {
        out.writeFloat(history[i]);
      }
    }
  }

  public void restore(ByteBuffer in) {
    nextInput = in.getLong();
    for (int c = 0; c < channels; c++) {
      for (int i = c; i < history.length; i += channels) {
        history[i] = in.getFloat();
      }
    }
  }

  private double position(long output) {
    return output * inHz / outHz;
  }

  private float[] kernelAt(double fraction, float[] scratch) {
    if (kernels.length == 1) {
      return kernels[0];
    }
    int phase = (int) (fraction * PHASES);
    float weight = (float) (fraction * PHASES - phase);
    float[] below = kernels[phase];
    float[] above = kernels[phase + 1];
    for (int t = 0; t < taps; t++) {
      scratch[t] = below[t] + weight * (above[t] - below[t]);
    }
    return scratch;
  }

  private float[] design(double fraction) {
    double[] weights = new double[taps];
    for (int t = 0; t < taps; t++) {
      double periods = ((taps - 1 - t + fraction) / inHz - delaySeconds()) * Math.min(inHz, outHz);
      double edge = periods / HALF_WIDTH_PERIODS;
      double angle = 2 * Math.PI * CUTOFF * periods;
      if (Math.abs(edge) <= 1) {
        weights[t] =
            (angle == 0 ? 1 : Math.sin(angle) / angle)
                * besselI0(KAISER_BETA * Math.sqrt(1 - edge * edge));
      }
    }
    double sum = Arrays.stream(weights).sum();
    float[] kernel = new float[taps];
    for (int t = 0; t < taps; t++) {
      kernel[t] = (float) (weights[t] / sum);
    }
    return kernel;
  }

  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-12 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
