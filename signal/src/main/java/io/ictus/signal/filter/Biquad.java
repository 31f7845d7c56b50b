package io.ictus.signal.filter;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apiguardian.api.API;

/** A second-order IIR section for several channels, designed by the bilinear transform. */
@API(status = INTERNAL)
public final class Biquad {
  /** A flat input lets the state decay into subnormal numbers, which are very slow. */
  private static final double NEGLIGIBLE = 1e-20;

  private final double b0;
  private final double b1;
  private final double b2;
  private final double a1;
  private final double a2;
  private final double[] state;

  private Biquad(double b0, double b1, double b2, double a1, double a2, int channels) {
    this.b0 = b0;
    this.b1 = b1;
    this.b2 = b2;
    this.a1 = a1;
    this.a2 = a2;
    state = new double[2 * channels];
  }

  /** A Butterworth high-pass. */
  public static Biquad highPass(double cutoffHz, double rateHz, int channels) {
    double k = Math.tan(Math.PI * cutoffHz / rateHz);
    double gain = 1 / (1 + Math.sqrt(2) * k + k * k);
    return new Biquad(
        gain,
        -2 * gain,
        gain,
        2 * (k * k - 1) * gain,
        (1 - Math.sqrt(2) * k + k * k) * gain,
        channels);
  }

  /** A first-order high-pass, whose time constant is 1 / (2 pi {@code cutoffHz}). */
  public static Biquad firstOrderHighPass(double cutoffHz, double rateHz, int channels) {
    double k = Math.tan(Math.PI * cutoffHz / rateHz);
    double gain = 1 / (1 + k);
    return new Biquad(gain, -gain, 0, (k - 1) * gain, 0, channels);
  }

  /** A Butterworth low-pass. */
  public static Biquad lowPass(double cutoffHz, double rateHz, int channels) {
    double k = Math.tan(Math.PI * cutoffHz / rateHz);
    double scale = 1 / (1 + Math.sqrt(2) * k + k * k);
    double gain = k * k * scale;
    return new Biquad(
        gain,
        2 * gain,
        gain,
        2 * (k * k - 1) * scale,
        (1 - Math.sqrt(2) * k + k * k) * scale,
        channels);
  }

  /** A notch that is {@code centreHz / quality} wide at -3 dB. */
  public static Biquad notch(double centreHz, double quality, double rateHz, int channels) {
    double omega = 2 * Math.PI * centreHz / rateHz;
    double gain = 1 / (1 + Math.tan(omega / quality / 2));
    double middle = -2 * gain * Math.cos(omega);
    return new Biquad(gain, middle, gain, middle, 2 * gain - 1, channels);
  }

  /** Filters the next samples of every channel in place (transposed direct form II). */
  public void filter(float[][] channels) {
    for (int c = 0; c < channels.length; c++) {
      float[] samples = channels[c];
      double z1 = state[2 * c];
      double z2 = state[2 * c + 1];
      for (int i = 0; i < samples.length; i++) {
        double x = samples[i];
        double y = b0 * x + z1;
        z1 = b1 * x - a1 * y + z2;
        z2 = b2 * x - a2 * y;
        if (Math.abs(z1) < NEGLIGIBLE && Math.abs(z2) < NEGLIGIBLE) {
          z1 = 0;
          z2 = 0;
        }
        samples[i] = (float) y;
      }
      state[2 * c] = z1;
      state[2 * c + 1] = z2;
    }
  }

  public void save(DataOutputStream out) throws IOException {
    for (double z : state) {
      out.writeDouble(z);
    }
  }

  public void restore(ByteBuffer in) {
    Arrays.setAll(state, i -> in.getDouble());
  }
}
