package io.ictus.signal;

import io.ictus.signal.filter.Biquad;
import io.ictus.signal.filter.Resampler;
import io.ictus.signal.frame.Epoch;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;

/**
 * Filters and resamples the derivations of a signal without gaps, and cuts them into one-second
 * epochs. After a gap, a new instance is needed.
 */
final class Conditioner {
  private static final double HIGH_PASS_HZ = 0.5;

  private final float[] offsets;
  private final Biquad highPass;
  private final Resampler resampler;
  private final List<Biquad> notches;
  private final long firstSecond;
  private float[][] partial;

  /**
   * Starts the filters at the source's sample index {@code firstSample}.
   *
   * @param offsets each derivation's first value. Subtracting it keeps an electrode's standing
   *     potential, which can be a thousand times the EEG, from ringing through the filters.
   */
  Conditioner(double rateHz, long firstSample, float[] offsets) {
    int width = offsets.length;
    this.offsets = offsets;
    highPass = Biquad.highPass(HIGH_PASS_HZ, rateHz, width);
    resampler = new Resampler(rateHz, Epoch.RATE_HZ, width, firstSample);
    notches =
        Epoch.MAINS_HZ.stream()
            .map(hz -> Biquad.notch(hz, Epoch.NOTCH_QUALITY, Epoch.RATE_HZ, width))
            .toList();
    firstSecond = (resampler.nextOutput() + Epoch.RATE_HZ - 1) / Epoch.RATE_HZ;
    partial = new float[width][Epoch.RATE_HZ];
  }

  /**
   * Filters the next samples, overwriting the arrays, and passes each completed epoch to {@code
   * epochs}.
   */
  void accept(float[][] derivations, Consumer<Epoch> epochs) {
    for (int d = 0; d < derivations.length; d++) {
      for (int i = 0; i < derivations[d].length; i++) {
        derivations[d][i] -= offsets[d];
      }
    }
    highPass.filter(derivations);
    long start = resampler.nextOutput();
    float[][] resampled = resampler.process(derivations);
    notches.forEach(notch -> notch.filter(resampled));

    int done = 0;
    while (done < resampled[0].length) {
      long second = (start + done) / Epoch.RATE_HZ;
      int filled = (int) ((start + done) % Epoch.RATE_HZ);
      int count = Math.min(Epoch.RATE_HZ - filled, resampled[0].length - done);
      for (int d = 0; d < partial.length; d++) {
        System.arraycopy(resampled[d], done, partial[d], filled, count);
      }
      done += count;
      if (filled + count == Epoch.RATE_HZ && second >= firstSecond) {
        epochs.accept(new Epoch(second, partial));
        partial = new float[partial.length][Epoch.RATE_HZ];
      }
    }
  }

  /** The first second that the input covers in full, counted from the start of the session. */
  long firstSecond() {
    return firstSecond;
  }

  /** The second that is being filled. */
  long currentSecond() {
    return resampler.nextOutput() / Epoch.RATE_HZ;
  }

  void save(DataOutputStream out) throws IOException {
    for (float offset : offsets) {
      out.writeFloat(offset);
    }
    highPass.save(out);
    resampler.save(out);
    for (Biquad notch : notches) {
      notch.save(out);
    }
    for (float[] row : partial) {
      for (int i = 0; i < filled(); i++) {
        out.writeFloat(row[i]);
      }
    }
  }

  void restore(ByteBuffer in) {
    for (int d = 0; d < offsets.length; d++) {
      offsets[d] = in.getFloat();
    }
    highPass.restore(in);
    resampler.restore(in);
    notches.forEach(notch -> notch.restore(in));
    for (float[] row : partial) {
      for (int i = 0; i < filled(); i++) {
        row[i] = in.getFloat();
      }
    }
  }

  private int filled() {
    return (int) (resampler.nextOutput() % Epoch.RATE_HZ);
  }
}
